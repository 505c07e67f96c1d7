// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_CHOICE_H
#define RIS_CHOICE_H

#include "ns3/string.h"

#include <functional>
#include <string>
#include <vector>

namespace ns3
{

/**
 * Makes a checker that accepts a string attribute only if it is one of `words`. It is used instead
 * of ns-3's enum attributes, whose interface differs between releases and which, in newer releases,
 * abort on an unknown value.
 */
Ptr<const AttributeChecker> MakeRisChoiceChecker(std::vector<std::string> words);

/**
 * Makes a checker that calls `words` at each check, for a list of choices that may change after the
 * attribute has been declared.
 */
Ptr<const AttributeChecker> MakeRisChoiceChecker(std::function<std::vector<std::string>()> words);

} // namespace ns3

#endif // RIS_CHOICE_H
