// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_REMOTE_H
#define RIS_REMOTE_H

// Lets the process that started this program design or estimate in place of the module. The Python
// package uses it, and nothing else should: the protocol may change with each release.
//
// The environment variables RIS_REMOTE_OPTIMIZER and RIS_REMOTE_ESTIMATOR each hold
// "DESCRIPTOR:FOLDER". This program writes a file into FOLDER, and sends a line over the socket
// DESCRIPTOR. The other process writes a file too, and answers with one byte.
//
//     Line                             This program's file   The other's
//     design SECONDS OBJECTIVE POWER   problem.npz           design.npz
//     sound SECONDS PATTERNS_LEFT      sounding.npz          answer.npz
//     pilots SECONDS PATTERNS_LEFT     pilots.npz            answer.npz
//
// An answer has either `patterns` for further pilots, or `coefficients` and `errors`.

#include "ns3/bmm-solve.h"
#include "ns3/ris-channel-estimator.h"

namespace ns3
{

/// The connection that one of the two variables names.
class RisRemote
{
  public:
    static constexpr auto OPTIMIZER = "RIS_REMOTE_OPTIMIZER";
    static constexpr auto ESTIMATOR = "RIS_REMOTE_ESTIMATOR";

    static bool IsAskedFor(const char* variable);

    explicit RisRemote(const char* variable);

    std::string GetPath(const std::string& file) const;

    /// Sends "KIND SECONDS DETAILS", and waits for the answer. Throws a bmm::Error if none comes.
    void Ask(const std::string& kind, const std::string& details) const;

  private:
    std::string m_variable;
    std::string m_setting;
};

/// Gets a design from that process and checks it. Throws a bmm::Error if it is bad.
bmm::Result RisAskRemoteOptimizer(const bmm::Problem& problem);

Ptr<RisChannelEstimator> RisMakeRemoteEstimator();

} // namespace ns3

#endif // RIS_REMOTE_H
