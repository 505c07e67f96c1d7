// SPDX-License-Identifier: GPL-2.0-only

#include "bmm-problem-file.h"

#include "array/bmm-standard-names.h"
#include "bmm-problem-contents.h"
#include "bmm-warning.h"

namespace ns3::bmm
{

ProblemFile::ProblemFile(const std::string& path, const ReadOptions& options)
{
    io::CheckReadOptions(options);
    io::WhileReading(path, [&] {
        m_contents = std::make_shared<const io::ProblemContents>(io::ListFiles(path), options);
    });
}

size_t
ProblemFile::Snapshots() const
{
    return m_contents->Snapshots();
}

Problem
ProblemFile::Snapshot(size_t index) const
{
    return m_contents->Snapshot(index);
}

Vector
ProblemFile::InitialPhases(size_t index) const
{
    return m_contents->InitialPhases(index);
}

std::vector<std::string>
ProblemFile::Describe() const
{
    return m_contents->Describe();
}

} // namespace ns3::bmm
