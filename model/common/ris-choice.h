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
 * Checks that a string attribute is one of `words`. ns-3's own enum attributes changed their
 * interface between releases, and newer ones abort on an unknown word.
 */
Ptr<const AttributeChecker> MakeRisChoiceChecker(std::vector<std::string> words);

/// The same for words that may change after the attribute has been declared.
Ptr<const AttributeChecker> MakeRisChoiceChecker(std::function<std::vector<std::string>()> words);

} // namespace ns3

#endif // RIS_CHOICE_H
