// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_COMMAND_LINE_H
#define RIS_COMMAND_LINE_H

#include "ns3/bmm-problem-file.h"
#include "ns3/bmm-solve.h"
#include "ns3/ris-binding.h"

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <type_traits>
#include <vector>

namespace ns3
{

/**
 * ns-3's CommandLine, with its help, globals and attribute defaults, for programs that answer a
 * mistake with one line: Parse() throws a bmm::Error that names the argument.
 *
 * A campaign manager such as SEM reads each default from the help and passes it back, with 4 as
 * "4.0" and true as "True". So an option whose absence means something has to have an empty
 * default, which an std::optional has. Keep "--" out of an option's help: SEM takes it for a name.
 */
class RisCommandLine
{
  private:
    /// The number that a variable holds. As a parameter's type it takes no part in deduction.
    template <class T>
    struct NumberOf
    {
        using Type = T;
    };

    template <class T>
    struct NumberOf<std::optional<T>> : NumberOf<T>
    {
    };

  public:
    /// `file` is the program's __FILE__.
    RisCommandLine(const std::string& file, const std::string& usage);

    /// The variable's value is the default, and it has to live until Parse(). `--name` is true.
    void AddValue(const std::string& name, const std::string& help, bool& value);
    void AddValue(const std::string& name, const std::string& help, std::string& value);

    /// An integer, a finite floating-point number, or an std::optional of one; both ends included.
    template <class T, class Number = typename NumberOf<T>::Type>
    void AddValue(const std::string& name,
                  const std::string& help,
                  T& value,
                  typename NumberOf<T>::Type least = std::numeric_limits<Number>::lowest(),
                  typename NumberOf<T>::Type most = std::numeric_limits<Number>::max())
    {
        static_assert(std::is_arithmetic_v<Number>, "use AddOption for this type");
        const std::optional<Number> initial = value;
        AddOption(name,
                  help,
                  initial ? NumberText(*initial) : "",
                  [&value, least, most](const std::string& text) {
                      if (text.empty() && !std::is_same_v<T, Number>)
                      {
                          value = {};
                          return;
                      }
                      value = static_cast<Number>(
                          ParseNumber(text, least, most, std::is_integral_v<Number>));
                  });
    }

    /// One of `words`, which the help lists.
    void AddChoice(const std::string& name,
                   const std::string& help,
                   std::string& value,
                   const std::vector<std::string>& words);

    /// `parse` has to accept `defaultText`. What it throws is reported with the argument.
    void AddOption(const std::string& name,
                   const std::string& help,
                   const std::string& defaultText,
                   std::function<void(const std::string&)> parse);

    /**
     * Exits after --help and ns-3's --Print options, and with --CheckOptions once every argument
     * is accepted. The order of the arguments does not matter. Call it before any thread is
     * started.
     */
    void Parse(int argc, char** argv);

    /// Whether the option came on the command line, other than to repeat an empty default.
    bool WasGiven(const std::string& name) const;

    /// For the `parse` of AddOption(). Throws unless `text` is a number in the range.
    static long double ParseNumber(const std::string& text,
                                   long double least,
                                   long double most,
                                   bool whole);

  private:
    friend struct RisOptimizerOptions;

    struct Option
    {
        std::string name;
        std::string help;
        std::string defaultText;
        std::function<void(const std::string&)> parse;
    };

    static std::string NumberText(long double value);
    /// Leaves a request for help or a list to ns-3, which exits.
    void Print(const std::string& argument) const;
    /// Whether the argument is the default of an attribute that points to an object.
    static bool MakesObject(const std::string& name);
    void Handle(const std::string& name, const std::string& value);

    std::string m_file;
    std::string m_usage;
    std::vector<Option> m_options;
    std::shared_ptr<std::set<std::string>> m_given{std::make_shared<std::set<std::string>>()};
};

/// The optimizer's options, which ris-solve and the scenarios share.
struct RisOptimizerOptions
{
    bmm::Objective objective{bmm::Objective::WSR};
    bmm::PowerSet power{bmm::PowerSet::TOTAL};
    unsigned bits{0}; ///< 0 for continuous phases
    bmm::Options solver;
    std::shared_ptr<const std::set<std::string>> given{}; ///< for WasGiven; AddTo sets it

    /// The members' values are the defaults.
    void AddTo(RisCommandLine& commandLine);

    /// Whether this option, of any part of the program, came on the command line of AddTo.
    bool WasGiven(const std::string& option) const;
};

/// Adds --variables, --transpose, --conjugate, --power-dbm and --noise-dbm.
void RisAddReadOptions(RisCommandLine& commandLine, bmm::ReadOptions& options);

/**
 * Runs a program's `body`. An exception, a RisFail() or a failure to write standard output becomes
 * one line on standard error, and ends the process with the status 1 once `body` has been unwound.
 */
int RisRunProgram(int argc, char** argv, int (*body)(int, char**));

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisOptimizerOptions, &S::objective, &S::power, &S::bits, &S::solver);

#endif // RIS_COMMAND_LINE_H
