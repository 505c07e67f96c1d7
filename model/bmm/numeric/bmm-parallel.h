// SPDX-License-Identifier: GPL-2.0-only

#ifndef BMM_PARALLEL_H
#define BMM_PARALLEL_H

#include <cstddef>
#include <functional>

namespace ns3::bmm
{

/// Runs job(0) to job(count - 1) on up to `threads` threads. If jobs throw, it passes on the
/// exception of the lowest index, as a serial loop would.
void InParallel(size_t count, unsigned threads, const std::function<void(size_t)>& job);

} // namespace ns3::bmm

#endif // BMM_PARALLEL_H
