// SPDX-License-Identifier: GPL-2.0-only

#include "ris-random.h"

#include "ns3/integer.h"
#include "ns3/object-factory.h"

#include <boost/random/mersenne_twister.hpp>
#include <boost/random/normal_distribution.hpp>
#include <cstring>

namespace ns3
{

namespace
{

/// Maps a seed to a stream number of at least 2^62, far above those that scripts assign.
int64_t
StreamOf(uint64_t seed)
{
    return static_cast<int64_t>(seed >> 3 | uint64_t{1} << 62);
}

/**
 * An attribute value that yields a different stream number each time it is copied. ns-3 copies an
 * attribute's default for each object that it creates, so making this the default of
 * RandomVariableStream::Stream gives each new random variable its own stream.
 */
class StreamSequence : public IntegerValue
{
  public:
    explicit StreamSequence(uint64_t seed)
        : IntegerValue(StreamOf(seed)),
          m_seed(seed)
    {
    }

    Ptr<AttributeValue> Copy() const override
    {
        return Create<IntegerValue>(StreamOf(RisDeriveSeed(m_seed, m_count++)));
    }

  private:
    uint64_t m_seed;
    mutable uint64_t m_count{0};
};

} // namespace

uint64_t
RisDrawSeed(UniformRandomVariable& stream)
{
    const auto high = static_cast<uint64_t>(stream.GetValue(0, 0x1p32));
    return high << 32 | static_cast<uint64_t>(stream.GetValue(0, 0x1p32));
}

uint64_t
RisDeriveSeed(uint64_t seed, uint64_t label)
{
    // Output number `label` of the SplitMix64 generator.
    uint64_t z = seed + (label + 1) * 0x9e3779b97f4a7c15;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9;
    z = (z ^ z >> 27) * 0x94d049bb133111eb;
    return z ^ z >> 31;
}

uint64_t
RisSeedAt(uint64_t seed, const Eigen::Vector3d& position)
{
    for (const double coordinate : {position.x(), position.y(), position.z()})
    {
        uint64_t bits = 0;
        std::memcpy(&bits, &coordinate, sizeof bits);
        seed = RisDeriveSeed(seed, bits);
    }
    return seed;
}

double
RisUniform(uint64_t seed)
{
    return ((RisDeriveSeed(seed, 0) >> 12) + 0.5) * 0x1p-52;
}

int64_t
RisDefaultStream(RisStreamOwner owner, uint64_t index)
{
    return StreamOf(RisDeriveSeed(RisDeriveSeed(0, static_cast<uint64_t>(owner)), index));
}

Ptr<UniformRandomVariable>
RisUniformVariable(int64_t stream)
{
    return CreateObjectWithAttributes<UniformRandomVariable>("Stream", IntegerValue(stream));
}

void
RisWithSeededStreams(uint64_t seed, const std::function<void()>& make)
{
    struct Override
    {
        explicit Override(uint64_t seed)
        {
            while (type.GetAttribute(index).name != "Stream")
            {
                ++index;
            }
            before = type.GetAttribute(index).initialValue;
            type.SetAttributeInitialValue(index, Create<StreamSequence>(seed));
        }

        ~Override()
        {
            type.SetAttributeInitialValue(index, before);
        }

        TypeId type{RandomVariableStream::GetTypeId()};
        size_t index{0};
        Ptr<const AttributeValue> before;
    };

    const Override whileMaking(seed);
    make();
}

Eigen::MatrixXcd
RisGaussianMatrix(Eigen::Index rows, Eigen::Index columns, uint64_t seed)
{
    boost::random::mt19937_64 engine(seed);
    boost::random::normal_distribution<double> normal(0, M_SQRT1_2);
    Eigen::MatrixXcd matrix(rows, columns);
    for (Eigen::Index i = 0; i < matrix.size(); ++i)
    {
        matrix(i) = {normal(engine), normal(engine)};
    }
    return matrix;
}

} // namespace ns3
