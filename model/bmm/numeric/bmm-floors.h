// SPDX-License-Identifier: GPL-2.0-only

// Floors that keep a quotient or a logarithm finite where a link has no signal at all. They lie far
// below anything physical, so they steer no search.

#ifndef BMM_FLOORS_H
#define BMM_FLOORS_H

namespace ns3::bmm
{

/// For an amplitude or a value that may still be squared.
constexpr double TINY = 1e-100;

/// For a power or another square.
constexpr double TINY_SQUARE = 1e-200;

/// For a number that is only divided by.
constexpr double TINY_DIVISOR = 1e-300;

/// For the argument of exp(). Lower ones would lead to subnormal numbers, which are slow.
constexpr double LEAST_EXPONENT = -100;

} // namespace ns3::bmm

#endif // BMM_FLOORS_H
