#include <fmt/format.h>

#include "fecsim/circuits/hdl/languages.hpp"

namespace fecsim::hdl {
namespace {

// No outcome is coded as zero, so a file that is missing or cut short cannot pass.
constexpr std::string_view verilog_bench_text = R"(module {name}_tb;
  parameter VECTORS = "{name}_vectors.txt";
  localparam N = {n};
  localparam K = {k};
  localparam COUNT = {count};

  reg [K-1:0] sent;
  reg [N-1:0] received;
  wire [N-1:0] word;
  wire [K-1:0] message;
  wire corrected, failed;
  wire [2:0] outcome = {{failed, corrected, ~(corrected | failed)}};

  {name}_encoder encoder (.message(sent), .word(word));
  {name}_decoder decoder (
    .received(received), .message(message), .corrected(corrected), .failed(failed));

  reg [N-1:0] fields[0:5*COUNT-1];
  integer i, faults;

  initial begin
    $readmemh(VECTORS, fields);
    if ((|fields[5*COUNT-1]) !== 1'b1) $fatal(1, "FAIL: %0s is missing or too short", VECTORS);
    faults = 0;
    for (i = 0; i < COUNT; i = i + 1) begin
      sent = fields[5*i][K-1:0];
      received = fields[5*i+2];
      #1;
      if (word !== fields[5*i+1] || message !== fields[5*i+3][K-1:0] ||
          outcome !== fields[5*i+4][2:0]) begin
        faults = faults + 1;
        if (faults <= 10)
          $display("vector %0d gives %h %h %h %h %h", i + 1, sent, word, received, message, outcome);
      end
    end
    if (faults != 0) $fatal(1, "FAIL: %0d of %0d vectors", faults, COUNT);
    $display("PASS: %0d vectors", COUNT);
    $finish;
  end
endmodule
)";

constexpr std::string_view vhdl_bench_text = R"(library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use std.textio.all;

entity {name}_tb is
  generic (vectors : string := "{name}_vectors.txt");
end entity;

architecture bench of {name}_tb is
  constant n : positive := {n};
  constant k : positive := {k};
  constant count : positive := {count};

  signal sent, message : std_logic_vector(k - 1 downto 0) := (others => '0');
  signal word, received : std_logic_vector(n - 1 downto 0) := (others => '0');
  signal corrected, failed : std_logic;

  -- Reads a hexadecimal number and the space after it.
  procedure read_field(row : inout line; field : out std_logic_vector) is
    variable bits : unsigned(4 * ((field'length + 3) / 4) - 1 downto 0);
    variable letter : character;
    variable digit : integer;
  begin
    for i in bits'length / 4 - 1 downto 0 loop
      read(row, letter);
      digit := character'pos(letter) - character'pos('0');
      if letter >= 'a' then
        digit := character'pos(letter) - character'pos('a') + 10;
      end if;
      bits(4 * i + 3 downto 4 * i) := to_unsigned(digit, 4);
    end loop;
    if row'length > 0 then
      read(row, letter);
    end if;
    field := std_logic_vector(bits(field'length - 1 downto 0));
  end procedure;
begin
  encoder : entity work.{name}_encoder port map (message => sent, word => word);
  decoder : entity work.{name}_decoder
    port map (received => received, message => message, corrected => corrected, failed => failed);

  process
    file rows : text open read_mode is vectors;
    variable row : line;
    variable source, decoded : std_logic_vector(k - 1 downto 0);
    variable encoded, damaged : std_logic_vector(n - 1 downto 0);
    variable outcome : std_logic_vector(2 downto 0);
    variable done, faults : natural := 0;
  begin
    while not endfile(rows) loop
      readline(rows, row);
      next when row'length = 0 or row(row'left) = '/';
      read_field(row, source);
      read_field(row, encoded);
      read_field(row, damaged);
      read_field(row, decoded);
      read_field(row, outcome);
      sent <= source;
      received <= damaged;
      wait for 1 ns;
      done := done + 1;
      if word /= encoded or message /= decoded or corrected /= outcome(1) or failed /= outcome(2) then
        faults := faults + 1;
        assert faults > 10 report "vector " & integer'image(done) & " differs" severity warning;
      end if;
    end loop;
    assert done >= count report "FAIL: " & vectors & " is too short" severity failure;
    assert faults = 0
      report "FAIL: " & integer'image(faults) & " of " & integer'image(done) & " vectors"
      severity failure;
    write(row, "PASS: " & integer'image(done) & " vectors");
    writeline(output, row);
    wait;
  end process;
end architecture;
)";

std::string fill_in(std::string_view text, const Bench& bench) {
  return fmt::format(fmt::runtime(text), fmt::arg("name", bench.name),
                     fmt::arg("n", bench.word_bits), fmt::arg("k", bench.message_bits),
                     fmt::arg("count", bench.num_vectors));
}

}  // namespace

std::string verilog_bench(const Bench& bench) {
  return fill_in(verilog_bench_text, bench);
}

std::string vhdl_bench(const Bench& bench) {
  return fill_in(vhdl_bench_text, bench);
}

}  // namespace fecsim::hdl
