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
 * @ingroup ris-helper
 * A command-line parser that validates its arguments. Like ns-3's CommandLine, it prints help and
 * sets global values and attribute defaults. On a bad argument, Parse() throws a bmm::Error with a
 * one-line message that names the argument.
 *
 * A campaign manager such as SEM (ns-3's Simulation Execution Manager) reads each default from the
 * help and passes it back, with 4 as "4.0" and true as "True". An option whose absence has a
 * meaning therefore needs an empty default, which an std::optional provides. Do not put `--` in an
 * option's help text, because SEM takes it for the start of an option's name.
 */
class RisCommandLine
{
  private:
    /// The numeric type of a variable: T itself, or the type inside an std::optional. A parameter
    /// of this type takes no part in template argument deduction.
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
    /// `file` is the program's `__FILE__`, and `usage` is the description that `--help` prints.
    RisCommandLine(const std::string& file, const std::string& usage);

    /// Adds an option that is stored in `value`. The variable's current value is the default, and
    /// the variable must still exist when Parse() is called. For a bool, `--name` alone means true.
    void AddValue(const std::string& name, const std::string& help, bool& value);
    void AddValue(const std::string& name, const std::string& help, std::string& value);

    /// Adds a numeric option that accepts values from `least` to `most`, inclusive. T is an integer
    /// type, a floating-point type, or an std::optional of either. The value must be finite.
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

    /// Adds an option whose value is one of `words`, or its default. The help lists the words.
    void AddChoice(const std::string& name,
                   const std::string& help,
                   std::string& value,
                   const std::vector<std::string>& words);

    /// Adds an option with a parser of your own, which must accept `defaultText`. If `parse`
    /// throws, its message is reported together with the argument.
    void AddOption(const std::string& name,
                   const std::string& help,
                   const std::string& defaultText,
                   std::function<void(const std::string&)> parse);

    /// Runs `add`, which adds the options that a library offers to programs. If the program has its
    /// own option of such a name, added earlier or later, that one takes its place.
    void AddAllUnlessTaken(const std::function<void()>& add);

    /// Sets one of the options that were added, as the argument `--name=value` would. Returns false
    /// if there is no such option, and throws a bmm::Error for a bad value.
    bool SetOption(const std::string& name, const std::string& value);

    /**
     * Parses the arguments, whose order does not matter. The program exits after `--help` or one of
     * ns-3's `--Print...` options. With `--CheckOptions`, it exits once all arguments have been
     * accepted. Call it before any thread is started, because it may fork.
     */
    void Parse(int argc, char** argv);

    /// Whether the option was given on the command line. An empty value does not count if the
    /// default is empty too.
    bool WasGiven(const std::string& name) const;

    /// Parses a number, for use in the `parse` function of AddOption(). Throws a bmm::Error unless
    /// `text` is a finite number from `least` to `most`, and an integer if `whole` is true.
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
        bool yields{false}; ///< whether a later option of the same name replaces it
    };

    std::vector<Option>::iterator Find(const std::string& name);
    static std::string NumberText(long double value);
    /// Passes `--help` or a `--Print...` argument to ns-3's CommandLine, which prints and exits.
    void Print(const std::string& argument) const;
    /// Whether `name` is an attribute that points to an object, so that setting it creates one.
    static bool MakesObject(const std::string& name);
    void Handle(const std::string& name, const std::string& value);

    std::string m_file;
    std::string m_usage;
    std::vector<Option> m_options;
    bool m_yielding{false}; ///< within AddAllUnlessTaken()
    std::shared_ptr<std::set<std::string>> m_given{std::make_shared<std::set<std::string>>()};
};

/**
 * @ingroup ris-helper
 * The optimizer's command-line options, which ris-solve and the example scenarios share.
 * RisOptimizerHelper::SetOptions() passes them to the controller.
 */
struct RisOptimizerOptions
{
    bmm::Objective objective{bmm::Objective::WSR};
    bmm::PowerSet power{bmm::PowerSet::TOTAL};
    unsigned bits{0}; ///< phase resolution in bits; 0 for continuous phases
    bmm::Options solver;
    /// The names of the options on the command line. AddTo() sets it, and WasGiven() reads it.
    std::shared_ptr<const std::set<std::string>> given{};
    double targetSinrDb{0};         ///< of the objective minpower
    bmm::Consumption consumption{}; ///< for the objective efficiency, and bits per joule

    /// Adds the options to `commandLine`, with the members' current values as their defaults.
    void AddTo(RisCommandLine& commandLine);

    /// Whether this option was given on the command line that was passed to AddTo(). It may be any
    /// option of the program, not only one of the optimizer's.
    bool WasGiven(const std::string& option) const;
};

/**
 * @ingroup ris-helper
 * Adds the options that control how a problem file is read: `--variables`, `--axes`,
 * `--transpose`, `--conjugate`, `--power-dbm`, `--noise-dbm`, `--rx-antennas`, `--tx-antennas` and
 * `--streams`. They are stored in `options`, which must still exist when the command line is
 * parsed.
 */
void RisAddReadOptions(RisCommandLine& commandLine, bmm::ReadOptions& options);

/**
 * @ingroup ris-helper
 * Runs `body` as a program's main function, and returns its exit status. An exception, a RisFail()
 * or a failure to write to standard output is reported in one line on standard error. The process
 * then exits with status 1, after the stack of `body` has been unwound.
 */
int RisRunProgram(int argc, char** argv, int (*body)(int, char**));

} // namespace ns3

RIS_BIND_MEMBERS(ns3::RisOptimizerOptions, &S::objective, &S::power, &S::bits, &S::solver);

#endif // RIS_COMMAND_LINE_H
