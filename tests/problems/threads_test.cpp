#include <gtest/gtest.h>
#include <sched.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <filesystem>
#include <fstream>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include <elastica/threads.hpp>

#include "problems/compute/cpu_quota.hpp"
#include "problems/compute/parallel.hpp"

namespace elastica {
namespace {

TEST(RunTasks, RunsEachTaskOnceEvenWhenNested) {
  for (int round = 0; round < 300; ++round) {
    std::vector<std::atomic<int>> runs(round % 23);
    run_tasks(runs.size(), 1 + round % 5,
              [&](std::size_t i) { run_tasks(3, 2, [&](std::size_t /*inner*/) { ++runs[i]; }); });
    for (const auto& count : runs) ASSERT_EQ(count, 3);
  }
}

/// True if two tasks ran at once. The back-off may hold the team back, but not for long.
bool tasks_meet() {
  using Clock = std::chrono::steady_clock;
  for (int attempt = 0; attempt < 100; ++attempt) {
    std::atomic<int> inside = 0;
    std::atomic<bool> met = false;
    const auto deadline = Clock::now() + std::chrono::milliseconds(100);
    run_tasks(2, 2, [&](std::size_t /*i*/) {
      if (++inside == 2) met = true;
      while (!met && Clock::now() < deadline) std::this_thread::yield();
      --inside;
    });
    if (met) return true;
  }
  return false;
}

TEST(RunTasks, LetsOneThreadDoTheWorkOfOneThatIsHeldUp) {
  std::atomic<int> done = 0;
  // A new thread has not backed off.
  std::thread([&] {
    run_tasks(50, 2, [&](std::size_t i) {
      while (i == 0 && done < 49) std::this_thread::yield();
      ++done;
    });
  }).join();
  EXPECT_EQ(done, 50);
}

TEST(RunTasksAndFork, BothProcessesStillHaveThreads) {
  ASSERT_TRUE(tasks_meet());
  const pid_t child = fork();
  if (child == 0) {
    alarm(30);
    _exit(tasks_meet() ? 0 : 1);
  }
  int status = -1;
  waitpid(child, &status, 0);
  EXPECT_EQ(status, 0);
  EXPECT_TRUE(tasks_meet());
}

TEST(RunTasks, PassesOnAnExceptionAndWorksAfterwards) {
  const auto failing = [](std::size_t i) {
    if (i == 5) throw std::range_error("five");
  };
  EXPECT_THROW(run_tasks(20, 3, failing), std::range_error);
  std::atomic<std::size_t> sum = 0;
  run_tasks(20, 3, [&](std::size_t i) { sum += i; });
  EXPECT_EQ(sum, 190);
}

TEST(CpuQuota, IsTheTightestOfAGroupAndItsAncestors) {
  const auto root =
      std::filesystem::path(testing::TempDir()) / ("cgroups" + std::to_string(getpid()));
  const auto write = [&](const char* name, const char* text) {
    std::filesystem::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text;
  };
  const auto quota_in = [&](const char* membership) {
    write("membership", membership);
    return cpu_quota(root / "membership", root);
  };
  write("jobs/cpu.max", "250000 100000\n");
  write("jobs/mine/cpu.max", "400000 100000\n");
  write("free/cpu.max", "max 100000\n");
  write("cpu/cpu.cfs_quota_us", "-1\n");
  write("cpu/cpu.cfs_period_us", "100000\n");
  write("cpu/old/cpu.cfs_quota_us", "150000\n");
  write("cpu/old/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(quota_in("0::/jobs/mine\n"), 2.5);
  EXPECT_EQ(quota_in("0::/free\n"), std::nullopt);
  EXPECT_EQ(quota_in("4:cpu,cpuacct:/old\n"), 1.5);
  EXPECT_EQ(quota_in("4:cpuset:/old\n3:cpu:/\n"), std::nullopt);
  std::filesystem::remove_all(root);
}

#ifdef __linux__
TEST(AvailableCores, FollowTheAffinity) {
  std::thread([] {
    cpu_set_t one;
    CPU_ZERO(&one);
    CPU_SET(sched_getcpu(), &one);
    ASSERT_EQ(sched_setaffinity(0, sizeof one, &one), 0);
    EXPECT_EQ(available_cores(), 1);
  }).join();
}
#endif

}  // namespace
}  // namespace elastica
