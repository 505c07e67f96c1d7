// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-parallel.h"

#include <algorithm>
#include <atomic>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace ns3::bmm
{

void
InParallel(size_t count, unsigned threads, const std::function<void(size_t)>& job)
{
    std::atomic<size_t> next{0};
    std::mutex mutex;
    std::exception_ptr failure;
    size_t failed = count;
    const auto work = [&] {
        for (size_t index = next++; index < count; index = next++)
        {
            try
            {
                job(index);
            }
            catch (...)
            {
                const std::lock_guard lock(mutex);
                next = count; // every lower index has been handed out
                failure = index < failed ? std::current_exception() : failure;
                failed = std::min(failed, index);
            }
        }
    };
    std::vector<std::thread> workers;
    try
    {
        while (workers.size() + 1 < std::min<size_t>(threads, count))
        {
            workers.emplace_back(work);
        }
    }
    catch (const std::system_error&)
    {
        // Fewer threads give the same results.
    }
    work();
    for (auto& worker : workers)
    {
        worker.join();
    }
    if (failure)
    {
        std::rethrow_exception(failure);
    }
}

} // namespace ns3::bmm
