// SPDX-License-Identifier: GPL-2.0-only

#include "ris-error.h"

#include "../io/bmm-warning.h"

#include "ns3/bmm-problem.h"
#include "ns3/fatal-error.h"

#include <utility>

namespace ns3
{

namespace
{

bool g_throwOnError = false;

} // namespace

void
RisWarn(const std::string& message, const std::string& topic)
{
    bmm::io::Warn(message, topic);
}

void
RisOnWarning(std::function<void(const std::string&)> handler)
{
    bmm::io::OnWarning(std::move(handler));
}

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
