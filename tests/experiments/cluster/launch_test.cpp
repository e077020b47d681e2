#include <filesystem>

#include "experiments/cluster/cluster_support.hpp"

namespace fecsim::test {
namespace {

bool is_built_with(const std::string& mpi) {
  return std::filesystem::exists(FECSIM_PLUGIN_DIR "/with-" + mpi + "/libfecsim.so.2");
}

bool has_launchers() {
  return is_built_with("ompi") && is_built_with("mpich") &&
         run_process({"mpirun.openmpi", "--version"}).status == 0 &&
         run_process({"mpiexec.mpich", "--version"}).status == 0;
}

/// `with MPI` picks the build. Each check takes a launcher that starts two tasks.
testing::AssertionResult launches_succeed(const std::string& script) {
  return succeeds(R"sh(
    with() { export LD_LIBRARY_PATH=$built/with-$1; }
    with ompi
    export OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo FI_PROVIDER=tcp FI_TCP_IFACE=lo
    hydra() { mpiexec.mpich -launcher fork -iface lo -n "$@"; }
    export job="fecsim run --plugin $built/libprobes.so --codec witness --channel bsc(0.1) --method full --max-frames 1e5 --threads 1"
    $job -o alone.h5; rm worked-*
    echo 'I=${OMPI_COMM_WORLD_RANK:-${PMI_RANK:-$SLURM_PROCID}}; eval "exec \$job $*"' > task
    workers() { local files=(worked-*); [[ -e ${files[0]} ]] || files=(); rm -f worked-*; ((${#files[@]} == $1)); }
    joins() { "$@" $job -o joined.h5; workers 2; same joined.h5 alone.h5; rm joined.h5; }
    shards() {
      "$@" sh task '--shard $I/2 -o shard-$I.h5'; workers 2
      fecsim merge --complete shard-[01].h5 -o sum.h5; same sum.h5 alone.h5; rm sum.h5 shard-?.h5
    }
    stops() { fails_with 2 "$@"; workers 0; [[ -z $(find . -name 'no*.h5*' -o -name '.fecsim-*') ]]; }
    repeats() { stops "would repeat each other's work, because $1" "${@:2}" $job -o no.h5; }
  )sh" + script);
}

class Launchers : public testing::Test {
  void SetUp() override {
    if (!has_launchers()) GTEST_SKIP() << "Open MPI and MPICH are not both installed";
  }

  Scratch scratch_;
};

TEST_F(Launchers, EachJoinsTheBuildForItsOwnMpi) {
  EXPECT_TRUE(launches_succeed(R"sh(
    joins ranks 2; shards ranks 2
    with mpich; joins hydra 2; shards hydra 2)sh"));
}

TEST_F(Launchers, AnotherMpiRunsShardsAndRefusesCopies) {
  EXPECT_TRUE(launches_succeed(R"sh(
    repeats "MPICH's mpiexec cannot connect.*Open MPI's mpirun" hydra 2; shards hydra 2
    stops 'mpi on: MPICH' hydra 2 $job --mpi on -o no.h5
    with mpich
    repeats "Open MPI's mpirun cannot connect.*MPICH's mpiexec" ranks 2; shards ranks 2
    with none
    repeats 'this fecsim was built without MPI' ranks 2; shards ranks 2; shards hydra 2
    ranks 1 $job; workers 1
    stops 'without MPI' $job --mpi on)sh"));
}

TEST_F(Launchers, RanksCompareWhatTheyWereAsked) {
  EXPECT_TRUE(launches_succeed(R"sh(
    stops 'different work for one output' ranks 2 sh task '--seed $I -o no.h5'
    stops 'into different files' ranks 2 sh task '-o no$I.h5'
    stops 'mpi on: ranks 0 and 1' ranks 2 sh task '--mpi on --seed $I -o no$I.h5'
    stops "not '1/1'" ranks 2 sh task '--shard $I/1 -o no.h5'
    stops 'auto, on or off' $job --mpi yes
    ranks 2 sh task '--mpi off -o copy$I.h5'; workers 2; same copy0.h5 alone.h5; same copy1.h5 alone.h5
    # Two ranks share one shard, and a third has the other.
    ranks 3 sh task '--shard $((I / 2))/2 -o part$((I / 2)).h5'; workers 3
    fecsim merge --complete part?.h5 -o sum.h5; same sum.h5 alone.h5
    ranks 2 sh -c 'fecsim verify "bch(31,21)" --weight 4:4 --shard $OMPI_COMM_WORLD_RANK/2 --format csv | tail -1' |
      awk -F, '{ all += $2 } END { print NR, all }' | grep -x '2 31465')sh"));
}

TEST_F(Launchers, ABindingThatIdlesCoresIsNamed) {
  if (Workers().size() < 2) GTEST_SKIP() << "there is one core";
  EXPECT_TRUE(launches_succeed(R"sh(
    quick=(fecsim run e.toml --max-frames 9)
    fails_with 0 'stay idle.*--bind-to none' ranks 1 --bind-to hwthread "${quick[@]}"
    ranks 1 --bind-to none "${quick[@]}" 2> errors
    ranks 1 --bind-to hwthread "${quick[@]}" --threads 1 2>> errors
    (($(grep -c 'saved in' errors) == 2 && $(grep -c idle errors) == 0)))sh"));
}

TEST_F(Launchers, SrunWithAndWithoutPmix) {
  if (!has_slurm()) GTEST_SKIP() << "run under scripts/with-slurm";
  EXPECT_TRUE(launches_succeed(R"sh(
    joins srun -n 2 --mpi=pmix; shards srun -n 2 --mpi=pmix
    repeats 'srun without --mpi cannot.*srun --mpi=pmix' srun -n 2; shards srun -n 2
    repeats 'srun --mpi=pmi2 cannot.*srun --mpi=pmix' srun -n 2 --mpi=pmi2; shards srun -n 2 --mpi=pmi2
    stops 'different work for one output' srun -n 2 sh task '--seed $I -o no.h5'
    # Only one task of the step runs it, or only the shell on a terminal.
    srun -n 2 sh -c '[ $SLURM_PROCID = 1 ] || $job'; workers 1
    script -qec "srun -n 2 --mpi=pmix --pty sh -c '[ \$SLURM_PROCID = 1 ] || \$job'" /dev/null < /dev/null; workers 1
    with mpich; joins srun -n 2 --mpi=pmi2
    repeats 'srun --mpi=pmix cannot.*srun --mpi=pmi2' srun -n 2 --mpi=pmix
    with none; shards srun -n 2 --mpi=pmix; srun -n 1 --mpi=pmix $job; workers 1
    with ompi
    fails_with 0 'stay idle.*--cpus-per-task=2' srun -c 2 taskset -c "$(cut -f2 <(grep Cpus_allowed_list /proc/self/status) | grep -o '^[0-9]*')" fecsim run e.toml)sh"));
}

TEST_F(Launchers, ShortPointsGoToAllRanksAndKeepTheirCounts) {
  EXPECT_TRUE(launches_succeed(R"sh(
    # Each point is one chunk, which ranks could not share.
    sweep=(run --plugin $built/libprobes.so --codec witness --channel 'bsc(log(0.5, 1e-3, 200))' --method full --max-frames 4 --threads 1)
    fecsim "${sweep[@]}" -o 1.h5 > 1.txt; workers 1
    ranks 2 fecsim "${sweep[@]}" -o 2.h5 > 2.txt; workers 2; same 1.h5 2.h5
    cmp <(awk '{ print $2 }' 1.txt) <(awk '{ print $2 }' 2.txt))sh"));
}

TEST_F(Launchers, SlowLongPointsTakeTurns) {
  EXPECT_TRUE(launches_succeed(R"sh(
    ranks 2 fecsim run "${long[@]}" --channel 'bsc(0.0101)' --max-frames 1e15 -o a.h5 &
    both_went_on() { fecsim show a.h5 --format json | grep -o '"seconds": [0-9.]*' | awk '$2 > 1.2' | wc -l | grep -x 2; }
    await both_went_on; kill "$(cut -d ' ' -f 2 a.h5.lock)"; wait $! || true
    goal=$(fecsim show a.h5 --format json | grep -o '"frames": [0-9]*' | sort -nk 2 | awk 'END { print $2 + 5000 }')
    for name in a b; do fecsim run "${long[@]::4}" --channel 'bsc(0.0101)' --max-frames $goal -o $name.h5; done; same a.h5 b.h5)sh"));
}

TEST_F(Launchers, RanksGiveTheCountsOfOneProcess) {
  EXPECT_TRUE(launches_succeed(R"sh(
    work() {
      "$@" run e.toml --frame-errors 20000 -o $name.h5
      "$@" run --codec 'rs(63,55)' --channel 'bsc(1e-4)' --channel 'gilbert-elliott(1e-3, 0.1, 0, 0.5)' --method stratified -o $name.h5
      "$@" verify 'bch(127,113)' --weight 3 > $name.txt
    }
    name=1 work fecsim
    for name in 2 3; do work ranks $name fecsim; same 1.h5 $name.h5; cmp 1.txt $name.txt; done
    fails_with 2 'no BCH code' ranks 2 fecsim run --codec 'bch(15,8)' --channel 'bsc(0)')sh"));
}

// The probe gives up on every word that another rank decodes.
TEST_F(Launchers, OtherRanksDoTheirShare) {
  ASSERT_TRUE(launches_succeed(R"sh(
    ranks 2 fecsim run --plugin "$built/libprobes.so" --codec 'probe(0)' --channel 'bsc(0)' --threads 1 --max-frames 1e7 -o a.h5)sh"));
  const Tally tally = read_results("a.h5").records.at(0).tally();
  EXPECT_EQ(tally.frames(), 10'000'000U);
  EXPECT_GT(tally.outcomes[Outcome::detected], 0U);
  EXPECT_GT(tally.outcomes[Outcome::correct], 0U);
}

TEST_F(Launchers, AKilledRankLosesNothingThatWasSaved) {
  EXPECT_TRUE(launches_succeed(R"sh(
    for victim in 1 0; do
      ranks 2 sh -c 'echo $$ > pid$OMPI_COMM_WORLD_RANK; exec "$@"' - fecsim run "${long[@]}" --max-frames 1e15 -o $victim.h5 &
      await has_frames $victim.h5; sleep 0.3
      saved=$(frames $victim.h5)
      kill -KILL "$(cat pid$victim)"; wait $! || true
      (($(frames $victim.h5) >= saved))
      finish_and_compare $victim.h5
    done)sh"));
}

}  // namespace
}  // namespace fecsim::test
