// SPDX-License-Identifier: GPL-2.0-only

// The groups of the API reference. ns-3's own Doxygen build reads this file too.

/**
 * @defgroup ris Reconfigurable intelligent surfaces
 *
 * The channel through reconfigurable intelligent surfaces, the design of precoders and phases for
 * it, and their effect on packets. A script includes `ns3/ris-module.h`, and starts with
 * ns3::RisHelper and ns3::RisOptimizerHelper. The optimizer alone is ns3::bmm::Solve().
 */

/**
 * @ingroup ris
 * @defgroup ris-helper Helpers
 *
 * Set-up, traffic, output files and command lines.
 */

/**
 * @ingroup ris
 * @defgroup ris-channel Channel
 *
 * Arrays, surfaces and their energy, hop models, and the loss models for stock devices.
 */

/**
 * @ingroup ris
 * @defgroup ris-device Device
 *
 * A network device that carries precoders, with its PHY and link models.
 */

/**
 * @ingroup ris
 * @defgroup ris-control Control
 *
 * When to design, with which channel state information, and with which weights.
 */

/**
 * @ingroup ris
 * @defgroup ris-optimizer Optimizer
 *
 * A problem in, a design out. It needs no simulation.
 */

/**
 * @ingroup ris
 * @defgroup ris-files Files
 *
 * Problems, designs and tables, as MATLAB, Octave, numpy and spreadsheets store them.
 */

/**
 * @ingroup ris
 * @defgroup ris-common Errors and warnings
 *
 * How the module reports what it cannot do.
 */
