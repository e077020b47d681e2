#include <gmock/gmock.h>

#include <cstdlib>

int main(int argc, char** argv) {
  setenv("RC_PARAMS", "seed=1 max_success=300", 0);  // property tests are seeded
  testing::InitGoogleMock(&argc, argv);
  return RUN_ALL_TESTS();
}
