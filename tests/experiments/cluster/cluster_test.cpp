#include <unistd.h>

#include "experiments/cluster/cluster_support.hpp"
#include "fecsim/results/merge.hpp"

namespace fecsim::test {
namespace {

TEST(Resume, EachSignalSavesAndTheCountsAreUndisturbed) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    for signal in INT TERM USR1; do
      fecsim run --codec 'bch(255,223)' --channel 'bsc(0.01)' --max-frames 1e15 -o $signal.h5 > table &
      await test -s table; sleep 0.2
      fails_with 2 'another run' fecsim run "${long[@]}" -o $signal.h5
      kill -$signal $!
      status=0; wait $! || status=$?; ((status == 128 + $(kill -l $signal))); rm table
      fecsim show $signal.h5 | grep interrupted
      finish_and_compare $signal.h5
    done)sh"));
}

TEST(Resume, SlowSurvivesFiftyKills) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    RANDOM=1
    fecsim run "${long[@]}" --max-frames 1 -o a.h5
    for _ in {1..50}; do
      before=$(frames a.h5)
      fecsim run "${long[@]}" --max-frames 1e15 -o a.h5 > table &
      await test -s table
      sleep 0.0$((RANDOM % 90 + 10))
      during=$(frames a.h5)
      kill -KILL $!; wait $! || true; rm table
      (($(frames a.h5) >= during && during >= before))
    done
    (($(frames a.h5) > 1))
    finish_and_compare a.h5
    [[ $(echo a.h5*) == a.h5 ]])sh"));
}

TEST(Resume, ALockFromAnotherMachineCountsOnlyWhileItBeats) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    echo 'elsewhere 1 0' > a.h5.lock
    for beat in {1..8}; do sleep 0.5; echo "elsewhere 1 $beat" 1<> a.h5.lock; done &
    fails_with 2 'another run' fecsim run e.toml -o a.h5
    wait
    fecsim run e.toml -o a.h5 --max-frames 9)sh"));
}

TEST(Resume, AnotherUsersLockCountsOnlyWhileItsRunLives) {
  if (geteuid() != 0) GTEST_SKIP() << "only root can act as other users";
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    chmod 755 .; chmod 644 e.toml
    cp "$(command -v fecsim)" "$built"/../libfecsim.so.2 .
    as() { LD_LIBRARY_PATH=$PWD exec setpriv --reuid "$1" --regid "$1" --clear-groups ./fecsim "${@:2}"; }
    for mode in 777 1777; do
      mkdir -m $mode $mode; out=$mode/a.h5
      # As it is made now, as release 0.1 made it, and under umask 077.
      for rights in 666 644 600; do
        (as 60001 run --codec 'bch(255,223)' --channel 'bsc(0.01)' --max-frames 1e15 --threads 1 -o $out) & first=$!
        await test -s $out.lock; chmod $rights $out.lock
        second() { (as 60002 run e.toml --max-frames 9 -o $out); }
        fails_with 2 'another run' second
        kill -KILL $first; wait $first || true
        [[ $mode$rights == 777600 ]] || chmod a+r $out.lock  # or it is watched for ten seconds
        second; (($(frames $out) == 36)); rm $out*
      done
    done)sh"));
}

TEST(Resume, AnOutputThatCannotBeWrittenIsFoundFirstAndLeftAlone) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    fecsim run e.toml --max-frames 9; cp e.h5 old
    (ulimit -f 8; set +x; fails_with 3 'cannot write' fecsim run e.toml --max-frames 1e15)
    head -c 9000 old > cut.h5
    fails_with 2 truncated fecsim run e.toml -o cut.h5
    cmp cut.h5 <(head -c 9000 old)
    mkdir closed; cp old closed/e.h5; chmod 555 closed
    without_rights=(); ((EUID != 0)) || without_rights=(setpriv --bounding-set=-dac_override --inh-caps=-dac_override)
    fails_with 2 'cannot write' "${without_rights[@]}" fecsim run e.toml --max-frames 1e15 -o closed/e.h5
    chmod 755 closed; cmp old e.h5; cmp old closed/e.h5)sh"));
}

TEST(Merge, ShardsAddUpToOneRun) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    fecsim run e.toml -o whole.h5
    for i in 0 1 2; do fecsim run e.toml --shard $i/3 --max-frames 777; fecsim run e.toml --shard $i/3; done
    fails_with 0 'shard 1/3 is missing' fecsim merge e-shard-0.h5 e-shard-2.h5 -o sum.h5
    fails_with 2 'shard 1/3 is missing' fecsim merge e-shard-0.h5 e-shard-2.h5 -o no.h5 --complete
    fails_with 2 'sum of several' fecsim run e.toml -o sum.h5
    fecsim merge e-shard-1.h5 -o sum.h5; same sum.h5 whole.h5
    fecsim merge whole.h5 e-shard-?.h5 whole.h5 -o twice.h5; same twice.h5 whole.h5
    fecsim run e.toml --max-frames 222222 -o sum.h5; fecsim run e.toml --max-frames 222222 -o whole.h5; same sum.h5 whole.h5
    fecsim run e.toml --shard 0/2 -o half.h5
    fails_with 2 'shares some of its chunks' fecsim merge half.h5 e-shard-0.h5 -o no.h5
    fails_with 2 'as shard 0/2' fecsim run e.toml --shard 1/2 -o half.h5
    [[ ! -e no.h5 ]])sh"));
}

TEST(Merge, ASetOfShardsIsOfOneExperiment) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    run() { fecsim run --channel 'bsc(0.01)' --codec "$1" --max-frames $2 --shard $3/2 -o $4.h5; }
    run 'bch(31,21)' 1e4 0 first; run 'BCH(n=31, t=2)' 1e4 1 respelt
    run 'bch(31,16)' 1e4 1 other-code; run 'bch(31,21)' 2e4 1 other-rule
    for other in other-code other-rule; do
      fails_with 2 'shard 1/2 is missing for the experiment of first.h5' fecsim merge --complete first.h5 $other.h5 -o no.h5
    done
    for _ in 1 2; do fecsim merge --complete first.h5 respelt.h5 -o sum.h5; done
    (($(frames sum.h5) == 10000)))sh"));
}

TEST(Merge, AgainAfterAnInputHasGrown) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    run() { fecsim run e.toml --seed $1 --max-frames $2 -o $1.h5; }
    run 1 1000; run 2 1000; fecsim merge 1.h5 2.h5 -o sum.h5
    run 1 1500
    fails_with 2 'a sum cannot be taken apart' fecsim merge 1.h5 -o sum.h5
    fecsim merge 1.h5 2.h5 -o sum.h5; fecsim merge 1.h5 2.h5 -o fresh.h5; same sum.h5 fresh.h5)sh"));
}

TEST(Status, FollowsARunAndAFolderOfShards) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    says() { fecsim status "$1" --format json > status; for fact in "${@:2}"; do grep -- "$fact" status; done; }
    fails_with 2 'cannot read' fecsim status a.h5
    fecsim run --codec 'bch(255,223)' --channel 'bsc([1e-4, 0.1])' --save-seconds 0 --threads 1 --max-seconds 1e4 --frame-errors 1e4 -o a.h5 &
    await says a.h5 'bsc(p=0.1)", "state": "done'
    says a.h5 '"running": 1' 'bsc(p=0.0001)", "state": "begun' '^"seconds_left": [0-9]'
    fecsim status a.h5 | grep 'time left: about'
    kill $!; wait $! || true
    says a.h5 '"failed": 1' '^"seconds_left": null'

    mkdir parts
    fails_with 2 'no file named' fecsim show parts
    for i in 0 2; do fecsim run e.toml --shard $i/3 -o parts/e-shard-$i.h5; done
    says parts '"waiting": 1' '"done": 2' '"state": "begun'
    fails_with 0 'results so far' fecsim plot parts -o a.svg
    fecsim run e.toml --shard 1/3 -o parts/e-shard-1.h5; fecsim run e.toml
    says parts '"done": 3' '^"seconds_left": 0'; says e.h5 '"done": 1'
    same parts e.h5; fecsim merge parts --complete -o sum.h5; same sum.h5 e.h5)sh"));
}

TEST(Merge, SeedsAddUp) {
  const Scratch scratch;
  ASSERT_TRUE(succeeds(R"sh(
    for seed in 1 2; do for method in pattern stratified; do
      fecsim run --codec 'bch(255,239)' --channel 'bsc(5e-3)' --seed $seed --method $method -o $seed.h5
    done; done
    fecsim merge 1.h5 2.h5 1.h5 -o sum.h5; fecsim merge 2.h5 -o sum.h5
    fecsim check sum.h5 --against theory)sh"));
  const std::vector<Record> sum = read_results("sum.h5").records;
  std::vector<MergeInput> inputs{{"1.h5", read_results("1.h5")}, {"2.h5", read_results("2.h5")}};
  const auto both = [&](std::size_t i) {
    return inputs[0].results.records[i].tally().frames() +
           inputs[1].results.records[i].tally().frames();
  };
  EXPECT_EQ(sum.at(0).tally().frames(), both(0));
  EXPECT_EQ(sum.at(1).tally().frames(), both(1) - (1 + 255 + 32385));  // what both enumerated
  inputs[1].results.records[0].revision = "other";
  EXPECT_THAT(refusal([&] { merge_results(inputs); }), HasSubstr("cannot be mixed"));
}

TEST(Merge, ShardsDivideStratifiedPointsAndProofs) {
  const Scratch scratch;
  EXPECT_TRUE(succeeds(R"sh(
    low=(run --codec 'bch(31,21)' --channel 'bsc(log(1e-2, 1e-6, 5))' --method stratified)
    fecsim "${low[@]}" -o whole.h5; fecsim "${low[@]}" --shard 0/2 -o 0.h5; fecsim "${low[@]}" --shard 1/2 -o 1.h5
    fecsim merge 0.h5 1.h5 --complete -o sum.h5; same sum.h5 whole.h5
    for i in 0 1; do fecsim verify 'bch(31,21)' --weight 4:4 --shard $i/2 --format csv | tail -1; done |
      awk -F, '{ all += $2; wrong += $5 } END { print all, wrong }' | grep -x '31465 13020')sh"));
}

}  // namespace
}  // namespace fecsim::test
