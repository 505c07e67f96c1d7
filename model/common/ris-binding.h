// SPDX-License-Identifier: GPL-2.0-only

#ifndef RIS_BINDING_H
#define RIS_BINDING_H

// These templates let a public struct gain members without breaking user code that unpacks it with
// a structured binding, such as `auto [elements, phases] = surface`.

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace ns3
{

/**
 * @ingroup ris-common
 * Lists the members of `Struct` that a structured binding unpacks. RIS_BIND_MEMBERS defines a
 * specialization whose `MEMBERS` is a tuple of pointers to those members.
 */
template <class Struct>
struct RisBoundMembers;

/**
 * @ingroup ris-common
 * Returns a reference to the member at position `INDEX` (from 0) in the struct's RisBoundMembers.
 * The compiler calls it for each name in a structured binding.
 */
template <std::size_t INDEX, class Struct, class Bound = RisBoundMembers<std::decay_t<Struct>>>
constexpr auto
get(Struct&& value) -> decltype(std::forward<Struct>(value).*std::get<INDEX>(Bound::MEMBERS))
{
    return std::forward<Struct>(value).*std::get<INDEX>(Bound::MEMBERS);
}

} // namespace ns3

/**
 * @ingroup ris-common
 * Declares which members of `Struct` a structured binding unpacks, and in which order. List them as
 * `&S::member`, where `S` stands for the struct. Use the macro outside any namespace.
 */
#define RIS_BIND_MEMBERS(Struct, ...)                                                              \
    template <>                                                                                    \
    struct ns3::RisBoundMembers<Struct>                                                            \
    {                                                                                              \
        using S = Struct;                                                                          \
        static constexpr auto MEMBERS = std::make_tuple(__VA_ARGS__);                              \
    };                                                                                             \
    template <>                                                                                    \
    struct std::tuple_size<Struct>                                                                 \
        : std::tuple_size<decltype(ns3::RisBoundMembers<Struct>::MEMBERS)>                         \
    {                                                                                              \
    };                                                                                             \
    template <std::size_t INDEX>                                                                   \
    struct std::tuple_element<INDEX, Struct>                                                       \
        : std::remove_reference<decltype(ns3::get<INDEX>(std::declval<Struct>()))>                 \
    {                                                                                              \
    }

#endif // RIS_BINDING_H
