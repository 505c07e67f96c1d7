// SPDX-License-Identifier: GPL-2.0-only

#include "ris-choice.h"

#include <algorithm>

namespace ns3
{

namespace
{

class ChoiceChecker : public StringChecker
{
  public:
    explicit ChoiceChecker(std::function<std::vector<std::string>()> words)
        : m_words(std::move(words))
    {
    }

    bool Check(const AttributeValue& value) const override
    {
        const auto* text = dynamic_cast<const StringValue*>(&value);
        const std::vector<std::string> words = m_words();
        return text && std::count(words.begin(), words.end(), text->Get()) > 0;
    }

    std::string GetValueTypeName() const override
    {
        return "ns3::StringValue";
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        std::string list;
        for (const auto& word : m_words())
        {
            list += (list.empty() ? "" : "|") + word;
        }
        return list;
    }

    Ptr<AttributeValue> Create() const override
    {
        return ns3::Create<StringValue>();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return MakeStringChecker()->Copy(source, destination);
    }

  private:
    std::function<std::vector<std::string>()> m_words;
};

} // namespace

Ptr<const AttributeChecker>
MakeRisChoiceChecker(std::vector<std::string> words)
{
    return Create<ChoiceChecker>([words = std::move(words)] { return words; });
}

Ptr<const AttributeChecker>
MakeRisChoiceChecker(std::function<std::vector<std::string>()> words)
{
    return Create<ChoiceChecker>(std::move(words));
}

} // namespace ns3
