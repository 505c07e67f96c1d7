// SPDX-License-Identifier: GPL-2.0-only

#include "ris-error.h"

#include "ns3/bmm-problem.h"
#include "ns3/fatal-error.h"

#include <utility>

namespace ns3
{

static bool g_throwOnError = false;

void
RisFail(const std::string& cause)
{
    if (g_throwOnError)
    {
        throw bmm::Error(cause);
    }
    NS_FATAL_ERROR(cause);
}

bool
RisThrowOnError(bool enable)
{
    return std::exchange(g_throwOnError, enable);
}

} // namespace ns3
