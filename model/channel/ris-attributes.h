// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_ATTRIBUTES_H
#define RIS_ATTRIBUTES_H

#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <string>
#include <vector>

namespace ns3
{

/**
 * Checks that a string attribute is one of `words`. ns-3's own enum attributes changed their
 * interface between releases, and newer ones abort on an unknown word.
 */
Ptr<const AttributeChecker> MakeRisChoiceChecker(std::vector<std::string> words);

/// Sets the paper's value, unless the user has given the attribute another default.
void RisPreset(ObjectFactory& factory, const std::string& name, const AttributeValue& value);

} // namespace ns3

#endif // RIS_ATTRIBUTES_H
