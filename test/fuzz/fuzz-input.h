// SPDX-License-Identifier: GPL-2.0-only

#ifndef FUZZ_INPUT_H
#define FUZZ_INPUT_H

#include "../../model/io/bmm-warning.h"

#include "ns3/bmm-problem.h"

#include <cstdlib>
#include <string>
#include <string_view>
#include <sys/mman.h>
#include <unistd.h>

/// The path of a file in memory that holds these bytes until the next call.
inline std::string
FuzzFile(std::string_view bytes)
{
    static const int file = memfd_create("input", 0);
    if (ftruncate(file, 0) != 0 ||
        pwrite(file, bytes.data(), bytes.size(), 0) != static_cast<ssize_t>(bytes.size()))
    {
        std::abort();
    }
    return "/proc/self/fd/" + std::to_string(file);
}

/// Runs `read`, which may fail only with an Error of one line that starts with the file's name.
template <class Read>
void
FuzzRead(const std::string& path, Read read)
{
    try
    {
        ns3::bmm::io::CollectWarnings(read);
    }
    catch (const ns3::bmm::Error& error)
    {
        const std::string message = error.what();
        if (message.rfind(path + ": ", 0) != 0 || message.find_first_of("\r\n") != message.npos)
        {
            std::abort();
        }
    }
}

#endif // FUZZ_INPUT_H
