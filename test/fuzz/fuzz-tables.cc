// SPDX-License-Identifier: GPL-2.0-only

// CSV files of an element's states and of a surface's phases.

#include "fuzz-input.h"

#include "ns3/bmm-phase-file.h"

extern "C" int
LLVMFuzzerTestOneInput(const char* data, size_t size)
{
    const std::string path = FuzzFile({data, size});
    FuzzRead(path, [&] {
        ns3::bmm::ReadElementTable(path);
        if (!ns3::bmm::ReadPhases(path, 1, 2).allFinite())
        {
            std::abort();
        }
    });
    return 0;
}
