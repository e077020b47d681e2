#include <filesystem>

#include "fecsim/core/support/file_writing.hpp"
#include "fecsim/core/support/text.hpp"
#include "fecsim/plots/circuit_chart.hpp"
#include "fecsim/plots/render.hpp"
#include "fecsim/plots/structure_chart.hpp"
#include "support/support.hpp"

namespace fecsim::test {
namespace {

std::vector<FigureSource> sources_to_plot() {
  ResultFile results{"name"};
  for (const char* spec : {"hamming(7,4)", "bch(15,5)"}) {
    for (const char* channel :
         {"bsc(0.1)", "bsc(1e-9)", "bsc(0.05)", "awgn(2)", "awgn(4)", "burst(2)"}) {
      const Point where = point(spec, channel);
      results.records.push_back(start_record(where, registry()));
      results.records.back().progress = simulate(where, {.max_frames = 5000}, workers());
    }
  }
  return {{"a.h5", results}};
}

TEST(Figure, HasAPanelForEachKindOfChannel) {
  const Figure figure = compose_figure(sources_to_plot(), {.metrics = {Metric::ber}});
  ASSERT_EQ(figure.panels.size(), 3U);
  const Panel& bsc = figure.panels[0];
  EXPECT_EQ(bsc.x_scale, Scale::log);
  EXPECT_EQ(figure.panels[1].x_label, "Eb/N0 (dB)");
  ASSERT_EQ(bsc.series.size(), 2U);
  EXPECT_EQ(bsc.series[1].style, figure.panels[2].series[1].style);
  const Mark& quietest = bsc.series[0].marks.at(0);
  EXPECT_EQ(quietest.x, 1e-9);
  EXPECT_EQ(quietest.rate.value, 0);
  ASSERT_EQ(bsc.guides.size(), 1U);
  for (const auto& [p, uncoded] : bsc.guides[0].points) EXPECT_DOUBLE_EQ(uncoded, p);
}

TEST(Figure, GivesCodesOfOneSizeOneFiniteLengthLine) {
  const Scratch scratch;
  ASSERT_EQ(run_shell("fecsim run --codec 'polar(16,[8,11])' --codec 'bch(16,11, extended=true, "
                      "decoder=osd)' --channel 'awgn(1:1:3)' -o a.h5")
                .status,
            0);
  Theory theory(registry());
  const std::vector<Guide> guides =
      compose_figure({{"", read_results("a.h5")}}, {.theory = &theory}).panels.at(0).guides;
  for (const char* label : {"normal approximation, (16,8)", "normal approximation, (16,11)",
                            "union bound on ML", "ML lower bound"})
    EXPECT_EQ(std::ranges::count(guides, label, &Guide::label), 1) << label;
}

TEST(Figure, CodesOfOneChannelFormCurvesAlongTheirSize) {
  const Scratch scratch;
  ASSERT_EQ(
      run_shell("fecsim run --codec 'crc([8,16,32], [7,11])' --channel 'bsc(0.1)' -o a.h5").status,
      0);
  const Panel panel = compose_figure({{"", read_results("a.h5")}}, {}).panels.at(0);
  EXPECT_EQ(panel.x_label, "Message length k (bits)");
  ASSERT_EQ(panel.series.size(), 2U);
  EXPECT_EQ(panel.series[1].label, "crc(poly=0xB)");
  EXPECT_EQ(panel.series[1].marks.at(2).x, 32);
}

TEST(Figure, EqualCurvesOfTwoFilesStayApart) {
  std::vector<FigureSource> sources = sources_to_plot();
  sources.push_back({"b.h5", sources[0].results});
  const Figure figure = compose_figure(sources, {});
  ASSERT_EQ(figure.panels[0].series.size(), 4U);
  EXPECT_EQ(figure.panels[0].series[1].label, "hamming(7,4) [b.h5]");
}

TEST(Figure, SaysWhyARateOfZeroHasNoMark) {
  const Scratch scratch;
  EXPECT_TRUE(script_succeeds(R"sh(
    fecsim run --codec 'rs(10,8, m=8)' --channel 'chip([4,8])' --method stratified -o a.h5
    fecsim plot a.h5 --metric silent_rate -o a.svg; grep 'exactly 0' a.svg)sh"));
  EXPECT_THAT(compose_figure(sources_to_plot(), {}).panels.at(0).notes, ElementsAre());
}

TEST(Render, DrawsEveryMedium) {
  const Figure figure = compose_figure(sources_to_plot(), {});
  EXPECT_THAT(render(figure, {Medium::png}), testing::StartsWith("\x89PNG"));
  EXPECT_THAT(render(figure, {Medium::pdf}), testing::StartsWith("%PDF"));
  for (const Medium medium : {Medium::svg, Medium::terminal}) {
    EXPECT_THAT(render(figure, {medium}),
                AllOf(HasSubstr("bch(15,5)"), HasSubstr("uncoded"), HasSubstr("upper bound")));
  }
}

TEST(Render, LabelsStayText) {
  const Scratch scratch;
  const std::string label = R"(`touch a` $(touch b) "1';2@x #a_b^{c} \1 <script>&)";
  std::vector<FigureSource> sources = sources_to_plot();
  sources.push_back({label + "\nsystem 'touch c'", sources[0].results});
  const Figure figure = compose_figure(sources, {.title = label});
  const std::string svg = render(figure, {Medium::svg});
  EXPECT_THAT(svg, AllOf(HasSubstr(R"(`touch a` $(touch b) "1';2@x #a_b^{c} \1 &lt;script>&amp;)"),
                         Not(HasSubstr("<script"))));
  EXPECT_THAT(render(figure, {Medium::terminal, 140}), HasSubstr(label));
  EXPECT_TRUE(std::filesystem::is_empty("."));
}

/// many.h5 has 64 curves, and long.h5 long specs that differ only near their ends.
constexpr const char* crowded_results = R"sh(
  folder=a/folder/with/a/long/name/that/holds/the/matrices/of/the/standard
  mkdir -p $folder; fecsim info 'hamming(7,4)' --export-h $folder/h.alist
  fecsim run --codec 'parity(2:1:65)' --channel 'bsc([0.1, 0.2])' --max-frames 20 -o many.h5
  code="ldpc($folder/h.alist, offset=0.5, schedule=flooding, iterations=[5,9])"
  fecsim run --codec "interleave(concat(rs(15,11, first_root=3), $code), depth=2)" --max-frames 20 -o long.h5 \
    --channel 'awgn([1,2], modulation=[psk8,qam16], demapper=max-log, interleaver=random)' \
    --channel 'mix(both(chip(8), bsc([0.1,0.2])), gilbert-elliott(0.01,0.1,0.01,0.5), 0.5)'
)sh";

TEST(Figure, LongLabelsGetShortAndLoseNothing) {
  const Scratch scratch;
  ASSERT_TRUE(script_succeeds(crowded_results));
  const Panel panel = compose_figure({{"", read_results("long.h5")}}, {}).panels.at(0);
  ASSERT_EQ(panel.series.size(), 4U);
  EXPECT_EQ(panel.series[3].label,
            "interleave(concat(..., ldpc(..., iterations=9)), ...) on awgn(modulation=qam16, ...)");
  EXPECT_EQ(panel.title, "awgn(demapper=max-log, interleaver=random, ...)");
  EXPECT_THAT(panel.notes, ElementsAre(AllOf(HasSubstr("first_root=3"), HasSubstr(".../h.alist"),
                                             HasSubstr("offset=0.5"), HasSubstr("depth=2"))));

  const Figure many = compose_figure({{"", read_results("many.h5")}}, {});
  const std::string text = render(many, {Medium::terminal, 50});
  for (std::size_t i = 0; i < 64; ++i)
    EXPECT_THAT(text,
                HasSubstr(gnuplot::letter_of(i) + (' ' + many.panels.at(0).series.at(i).label)));
}

/// The document after its scripts have run.
ProcessResult browse(const std::string& file) {
  const std::string folder = std::filesystem::current_path();
  return run_process({"chromium", "--headless", "--no-sandbox", "--disable-gpu",
                      "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND",
                      "--user-data-dir=" + folder + "/profile", "--window-size=1200,900",
                      "--dump-dom", "file://" + folder + '/' + file});
}

TEST(Render, NoTextOfAnyFigureOverlapsOrLeavesThePage) {
  if (run_process({"chromium", "--version"}).status != 0)
    GTEST_SKIP() << "chromium is not installed";
  const Scratch scratch;
  ASSERT_TRUE(script_succeeds(std::string(crowded_results) + R"sh(
    title=$(printf 'WIDE Words of a long title, %.0s' {1..12})
    fecsim plot many.h5 --title "$title" -o 0.svg
    fecsim plot long.h5 --metric fer,ber --title "$title" -o 1.svg
    fecsim exit 'turbo(64, puncture="11 10 01", interleaver=s-random, seed=77, iterations=12, early_stop=false)' \
      --channel 'rayleigh([2,6], modulation=qam16, demapper=max-log, interleaver=random)' --bits 1e4 -o 2.svg
    fecsim bounds "bch(n=[$(seq -s , 15 63)], t=2)" 'golay(23,12)' -o 3.svg
    fecsim info "interleave(concat(rs(15,11, first_root=3), ldpc($folder/h.alist, offset=0.5)), 2)" --draw-h 4.svg
    fecsim bounds --distance 30001 --max-n 40000 -o 5.svg)sh"));
  const std::string words = replace_all(std::string(40, '.'), ".", "word ");
  const std::vector<CircuitCurve> circuits(max_circuit_curves,
                                           {words, 0, 0, {{8, 1, 100}, {64, 2, 900}}});
  const std::vector<DrawnStructure> structures(
      4, {"(2,0): 1000 sets, 99.9% of the floor", {0, 1}, {{0, 1}}});
  std::string page =
      run_gnuplot(circuit_chart_script(circuits, {Medium::svg}), Medium::svg) +
      run_gnuplot(structure_chart_script(words, structures, {Medium::svg}), Medium::svg);
  for (int i = 0; i < 6; ++i) page += contents(std::to_string(i) + ".svg");
  write_file("probe.html", page + R"js(<script>
      const faults = [], figures = [...document.querySelectorAll('svg')];
      for (const figure of figures) {
        const edge = figure.querySelector('rect').getBoundingClientRect();
        const texts = [...figure.querySelectorAll('text')].filter(text => text.textContent.trim());
        const boxes = texts.map(text => text.getBoundingClientRect());
        boxes.forEach((a, i) => {
          const meets = b => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
          if (a.left < edge.left || a.right > edge.right || a.top < edge.top || a.bottom > edge.bottom ||
              boxes.slice(0, i).some(meets)) faults.push(texts[i].textContent);
        });
      }
      document.body.textContent = `${figures.length} figures, faults: [${faults}]`;</script>)js");
  const ProcessResult browser = browse("probe.html");
  EXPECT_THAT(browser.output, HasSubstr("8 figures, faults: []")) << browser.errors;
  EXPECT_THAT(page, AllOf(HasSubstr("parity(65)"), HasSubstr("golay(23,12)")));
}

// A copy of the page gets a script that writes down what the browser laid out.
TEST(Report, ShowsInABrowser) {
  if (run_process({"chromium", "--version"}).status != 0)
    GTEST_SKIP() << "chromium is not installed";
  const Scratch scratch;
  const std::string name = "<script>document.title='run'</script><img src=x>";
  write_file("a.toml",
             "name = \"" + name + "\"\ncodecs = 'bch(15,7)'\nchannels = 'bsc([0.1, 0.05])'");
  ASSERT_EQ(run_shell("fecsim run a.toml && fecsim plot a.h5 --theory -o report.html").status, 0);
  write_file("probe.html",
             replace_all(contents("report.html"), "Content-Security-Policy", "none") + R"js(<script>
      const count = selector => document.querySelectorAll(selector).length;
      const width = selector => document.querySelector(selector).getBoundingClientRect().width;
      document.body.textContent = [document.title == document.querySelector('h1').textContent, count('script'),
          count('[src], a, link'), count('h2'), count('.records tr'), width('svg') > 500,
          width('.bar .correct') > 100, document.title.length].join(' ');</script>)js");
  const ProcessResult browser = browse("probe.html");
  EXPECT_THAT(browser.output, HasSubstr("true 1 0 4 3 true true " + std::to_string(name.size())))
      << browser.errors;
}

TEST(Plots, AnyTitleLeavesTheSvgWellFormed) {
  const Scratch scratch;
  ASSERT_TRUE(
      script_succeeds("fecsim run --codec 'parity(3)' --channel 'bsc([0.1, 0.2])' -o a.h5"));
  for (const auto& [title, shown] :
       std::map<std::string, std::string>{{"a ]]> b", "a ]]> b"},
                                          {"&#x0; &amp; <!-- <b>", "&#x0; &amp; <!-- <b>"},
                                          {"caf\xE9 \uFFFF\uFDD0", "caf\uFFFD \uFFFD\uFFFD"}}) {
    ASSERT_EQ(run_program({"plot", "a.h5", "--title", title, "-o", "a.svg"}).status, 0);
    const ProcessResult text = run_python(
        "import xml.etree.ElementTree as e\nprint(*e.parse('a.svg').getroot().itertext())");
    EXPECT_THAT(text.output, HasSubstr(shown)) << text.errors;
  }
}

}  // namespace
}  // namespace fecsim::test
