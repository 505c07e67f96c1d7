// SPDX-License-Identifier: GPL-2.0-only

// The parts of RisCommandLine that call ns-3: help, global values and attributes.

#include "../../model/io/bmm-text.h"
#include "ris-command-line.h"

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/ris-error.h"
#include "ns3/string.h"

#include <algorithm>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <iostream>
#include <sys/wait.h>
#include <unistd.h>

namespace ns3
{
namespace
{

namespace io = bmm::io;

/// The checker of a global value or of "ns3::Class::Attribute", or null.
Ptr<const AttributeChecker>
FindChecker(const std::string& name)
{
    for (auto global = GlobalValue::Begin(); global != GlobalValue::End(); ++global)
    {
        if ((*global)->GetName() == name)
        {
            return (*global)->GetChecker();
        }
    }
    const size_t colons = name.rfind("::");
    TypeId type;
    if (colons != std::string::npos && TypeId::LookupByNameFailSafe(name.substr(0, colons), &type))
    {
        for (size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (type.GetAttributeFullName(i) == name)
            {
                return type.GetAttribute(i).checker;
            }
        }
    }
    return nullptr;
}

bool
SetDefault(const std::string& name, const std::string& value)
{
    return Config::SetGlobalFailSafe(name, StringValue(value)) ||
           Config::SetDefaultFailSafe(name, StringValue(value));
}

/// Whether ns-3 accepts this value for a global value or an attribute's default. ns-3's "fail-safe"
/// setters abort on most malformed values, so the value is tried in a child process.
bool
Accepts(const std::string& name, const std::string& value)
{
    std::cout.flush();
    const pid_t child = fork();
    if (child == 0)
    {
        const int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        std::set_terminate([] { _exit(1); });
        for (int fault : {SIGABRT, SIGSEGV, SIGFPE})
        {
            std::signal(fault, [](int) { _exit(1); });
        }
        try
        {
            _exit(SetDefault(name, value) ? 0 : 1);
        }
        catch (...)
        {
            _exit(1);
        }
    }
    int status = 0;
    while (child > 0 && waitpid(child, &status, 0) < 0 && errno == EINTR)
    {
    }
    return status == 0;
}

void
SetAttributeDefault(const std::string& name, std::string value, const AttributeChecker& checker)
{
    const std::string type = checker.GetValueTypeName();
    const std::string due =
        checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation() : type;
    if (type == "ns3::UintegerValue")
    {
        // ns-3 would wrap a negative number around, and abort at the first draw on a bad seed.
        constexpr uint64_t largestSeed = 4294944442;
        const bool seed = name == "RngSeed";
        value = std::to_string(static_cast<uint64_t>(
            RisCommandLine::ParseNumber(value, seed, seed ? largestSeed : UINT64_MAX, true)));
    }
    else if (type.rfind("ns3::EnumValue", 0) == 0)
    {
        io::CheckChoice(value, io::Split(due, "|"));
    }
    else if (type == "ns3::BooleanValue")
    {
        value = value.empty() ? "true" : io::Lower(value);
    }
    if (!Accepts(name, value) || !SetDefault(name, value))
    {
        io::Refuse("it is not a valid " + due);
    }
}

} // namespace

void
RisCommandLine::Print(const std::string& argument) const
{
    CommandLine stock(m_file);
    stock.Usage(m_usage);
    std::vector<Option> options = m_options;
    for (Option& option : options)
    {
        // For an option that shows no default, SEM would pass the word None.
        const char* empty = option.defaultText.empty() ? " []" : "";
        stock.AddValue(option.name, option.help + empty, option.defaultText);
    }
    stock.Parse({m_file, argument});
}

bool
RisCommandLine::MakesObject(const std::string& name)
{
    const auto checker = name.find("::") == std::string::npos ? nullptr : FindChecker(name);
    return checker && checker->GetValueTypeName() == "ns3::PointerValue";
}

void
RisCommandLine::Handle(const std::string& name, const std::string& value)
{
    if (SetOption(name, value))
    {
        return;
    }
    const auto checker = FindChecker(name);
    if (!checker)
    {
        io::Refuse(name.find("::") == std::string::npos
                       ? "unknown option; see --help"
                       : "unknown attribute; see --PrintTypeIds and --PrintAttributes");
    }
    SetAttributeDefault(name, value, *checker);
    m_given->insert(name);
}

void
RisCommandLine::Parse(int argc, char** argv)
{
    const auto requests = io::Split("help PrintHelp version PrintVersion PrintGlobals PrintGroups "
                                    "PrintGroup PrintTypeIds PrintAttributes",
                                    " ");
    bool checkOnly = false;
    std::vector<std::pair<std::string, std::string>> objects;
    // The first pass handles only requests for help, so that they are answered even if another
    // argument is wrong. The second pass handles the other arguments.
    for (bool asking : {true, false})
    {
        for (int i = 1; i < argc; ++i)
        {
            const std::string argument = argv[i] == std::string("-h") ? "--help" : argv[i];
            const size_t dashes = std::min<size_t>(argument.find_first_not_of('-'), 2);
            const size_t equals = std::min(argument.find('='), argument.size());
            const std::string name =
                equals > dashes ? argument.substr(dashes, equals - dashes) : "";
            const std::string value = argument.substr(std::min(equals + 1, argument.size()));
            const bool request = std::count(requests.begin(), requests.end(), name) > 0;
            TypeId type;
            try
            {
                if (asking && (dashes == 0 || !request))
                {
                    continue;
                }
                if (dashes == 0 || (equals == argument.size() && i + 1 < argc && !request &&
                                    argv[i + 1][0] != '-'))
                {
                    io::Refuse("options are written as --name=value");
                }
                if (name == "PrintAttributes" && !TypeId::LookupByNameFailSafe(value, &type))
                {
                    io::Refuse("unknown type; see --PrintTypeIds");
                }
                if (argument == "--CheckOptions")
                {
                    checkOnly = true;
                    continue;
                }
                request ? Print(argument) : Handle(name, value);
                if (MakesObject(name))
                {
                    objects.emplace_back(name, value);
                }
            }
            catch (const std::exception& error)
            {
                io::Refuse(argument + ": " + error.what());
            }
        }
    }
    // When the default of a pointer attribute is set, ns-3 creates the object at once, with the
    // defaults and the RngRun of that moment. Create these objects again now that all arguments are
    // applied. One may contain another, so n objects need up to n passes.
    for (size_t i = 0; i < objects.size() * objects.size(); ++i)
    {
        SetDefault(objects[i % objects.size()].first, objects[i % objects.size()].second);
    }
    if (checkOnly)
    {
        std::exit(0);
    }
    // ns-3's documentation build sets this environment variable to collect a program's options.
    if (std::getenv("NS_COMMANDLINE_INTROSPECTION") != nullptr)
    {
        Print("--help");
    }
}

int
RisRunProgram(int argc, char** argv, int (*body)(int, char**))
{
    RisThrowOnError(true);
    // With this signal ignored, exceeding the file size limit is a write error, not a core dump.
    std::signal(SIGXFSZ, SIG_IGN);
    std::string cause = "standard output cannot be written";
    try
    {
        const int status = body(argc, argv);
        if (std::cout.flush())
        {
            return status;
        }
    }
    catch (const std::bad_alloc&)
    {
        cause = "there is not enough memory";
    }
    catch (const std::exception& error)
    {
        cause = error.what();
    }
    catch (...)
    {
        cause = "an unknown exception was thrown";
    }
    const std::string program = argc > 0 ? argv[0] : "ris";
    std::cerr << io::OneLine(program.substr(program.rfind('/') + 1) + ": " + cause) << std::endl;
    // ns-3 is not exception-safe and may now be in an inconsistent state, so exit without running
    // static destructors.
    std::cout.flush();
    std::fflush(stdout);
    std::_Exit(1);
}

} // namespace ns3
