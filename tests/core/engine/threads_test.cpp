#include <thread>

#include "fecsim/core/methods/methods.hpp"
#include "fecsim/experiments/campaign/campaign.hpp"
#include "support/support.hpp"

// scripts/test-threads runs these under ThreadSanitizer.
namespace fecsim::test {
namespace {

/// ThreadSanitizer cannot see into TBB, so this starts plain threads in its place.
class PlainThreads final : public Workers {
 public:
  PlainThreads() : Workers(1) {}

 private:
  void on_each_thread(const std::function<void()>& work) override {
    const std::array threads{std::jthread(work), std::jthread(work), std::jthread(work),
                             std::jthread(work)};
  }
};

TEST(Threads, ShareEveryCodecAndKeepTheCounts) {
  PlainThreads threads;
  Workers one(1);
  for (const Declaration& declaration : registry().codecs()) {
    for (const std::string& spec : declaration.examples) {
      const Method method = spec.size() % 2 == 0 ? Method::full : Method::pattern;
      const CodeInfo code = codec(spec).codec->info();
      const Point where = point(spec, code.alphabet.is_bits() ? "awgn(4)" : "qsc(0.1)",
                                code.codeword_independent ? method : Method::full);
      const StopRule rule{.max_frames = where.code().frame_bits() < 10'000 ? 300 : 4};
      const Tally shared = simulate(where, rule, threads).tally;
      EXPECT_EQ(shared, simulate(where, rule, one).tally) << spec;
    }
  }
}

TEST(Threads, ShareTheSearchOfTheRareMethodAndKeepItsCounts) {
  PlainThreads threads;
  Workers one(1);
  for (const auto& [spec, channel] :
       {std::pair{"peg-ldpc(16,8, iterations=5)", "awgn(11)"}, {"golay(23,12)", "bsc(1e-6)"}}) {
    const Point where = point(spec, channel, Method::rare);
    const StopRule rule{.max_frames = 5000};
    EXPECT_EQ(Measurer(threads).measure(where, rule).tally,
              Measurer(one).measure(where, rule).tally)
        << spec;
  }
}

TEST(Threads, SaveAndReportDuringACampaign) {
  const Scratch scratch;
  PlainThreads threads;
  for (const Method method : {Method::pattern, Method::stratified}) {
    const Experiment experiment{
        .codecs = {{"bch(63,45)"}},
        .channels = {{"bsc([0.02, 0.01])"}, {"gilbert-elliott(0.01, 0.2, 0.001, 0.5)"}},
        .method = method,
        .stop = {.frame_errors = 2000}};
    const Plan plan = make_plan(experiment, registry());
    ResultStore store("a.h5", experiment, plan, {});
    std::size_t reports = 0;
    CampaignOptions options{experiment.stop, 0};
    options.on_progress = [&](auto, const Progress&) { ++reports; };
    run_campaign(plan, registry(), threads, store, options);
    EXPECT_GT(reports, plan.size());
  }
  EXPECT_EQ(read_results("a.h5").records.size(), 6U);
}

}  // namespace
}  // namespace fecsim::test
