// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_TEST_H
#define RIS_TEST_H

#include "ns3/config.h"
#include "ns3/rng-seed-manager.h"
#include "ns3/simulator.h"
#include "ns3/test.h"

#include <cmath>
#include <functional>
#include <sstream>
#include <string>
#include <utility>
#include <vector>

namespace ns3
{

/// An ns-3 test case whose body is a function. It starts and ends with a clean simulator.
class RisTest : public TestCase
{
  public:
    using Body = void (*)(RisTest&);

    RisTest(const std::string& name, Body body)
        : TestCase(name),
          m_body(body)
    {
    }

    void True(bool holds,
              const std::string& what,
              const char* file = __builtin_FILE(),
              int line = __builtin_LINE())
    {
        if (!holds)
        {
            ReportTestFailure(what, "false", "true", what, file, line);
        }
    }

    /// Fails on a NaN too, as AtMost and AtLeast do.
    void Near(double actual,
              double expected,
              double tolerance,
              const std::string& what,
              const char* file = __builtin_FILE(),
              int line = __builtin_LINE())
    {
        Compare(std::abs(actual - expected) <= tolerance,
                actual,
                "near",
                expected,
                what,
                file,
                line);
    }

    void AtMost(double actual,
                double limit,
                const std::string& what,
                const char* file = __builtin_FILE(),
                int line = __builtin_LINE())
    {
        Compare(actual <= limit, actual, "at most", limit, what, file, line);
    }

    void AtLeast(double actual,
                 double limit,
                 const std::string& what,
                 const char* file = __builtin_FILE(),
                 int line = __builtin_LINE())
    {
        Compare(actual >= limit, actual, "at least", limit, what, file, line);
    }

    /// `action` must throw, with a message that holds `words`.
    void Throws(const std::function<void()>& action,
                const std::string& words,
                const char* file = __builtin_FILE(),
                int line = __builtin_LINE())
    {
        try
        {
            action();
            True(false, "no error, where one with '" + words + "' is due", file, line);
        }
        catch (const std::exception& error)
        {
            const std::string message = error.what();
            True(message.find(words) != std::string::npos,
                 "'" + message + "' should hold '" + words + "'",
                 file,
                 line);
        }
    }

    /// A path in this test's own temporary folder.
    std::string TempFile(const std::string& name)
    {
        return CreateTempDirFilename(name);
    }

  private:
    void Compare(bool holds,
                 double actual,
                 const char* relation,
                 double limit,
                 const std::string& what,
                 const char* file,
                 int line)
    {
        if (!holds)
        {
            std::ostringstream text;
            text.precision(12);
            text << what << ": " << actual << " is not " << relation << " " << limit;
            True(false, text.str(), file, line);
        }
    }

    void DoRun() override
    {
        RngSeedManager::SetRun(1);
        m_body(*this);
    }

    void DoTeardown() override
    {
        Simulator::Destroy();
        Config::Reset();
    }

    Body m_body;
};

/// A suite from a list of named bodies.
class RisTestSuite : public TestSuite
{
  public:
    RisTestSuite(const std::string& name,
                 const std::vector<std::pair<const char*, RisTest::Body>>& cases)
        : TestSuite(name)
    {
        for (const auto& [caseName, body] : cases)
        {
            AddTestCase(new RisTest(caseName, body));
        }
    }
};

} // namespace ns3

#endif // RIS_TEST_H
