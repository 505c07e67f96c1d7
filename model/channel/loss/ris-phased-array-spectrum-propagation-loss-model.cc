// SPDX-License-Identifier: GPL-2.0-only

#include "ris-phased-array-spectrum-propagation-loss-model.h"

#include "ris-joined-channel.h"
#include "ris-phased-channel.h"

#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/ris-error.h"

namespace ns3
{

NS_LOG_COMPONENT_DEFINE("RisPhasedArraySpectrumPropagationLossModel");
NS_OBJECT_ENSURE_REGISTERED(RisPhasedArraySpectrumPropagationLossModel);

namespace
{

using LossModel = RisPhasedArraySpectrumPropagationLossModel;

#if RIS_NS3_RELEASE >= 41

/// The received signal, as ThreeGppSpectrumPropagationLossModel forms it from a channel.
LossModel::Received
Apply(const SpectrumSignalParameters& sent, const RisPhasedChannel::Ports& channel)
{
    Ptr<SpectrumSignalParameters> received = sent.Copy();
    const size_t bands = sent.psd->GetValuesN();
    ComplexMatrixArray matrix(channel.rows, channel.columns, bands);
    const auto& precoding = sent.precodingMatrix;
    if (precoding &&
        (precoding->GetNumRows() != size_t(channel.columns) || precoding->GetNumPages() != bands))
    {
        RisFail(
            "a signal's precodingMatrix does not fit its array's ports or the receiver's bands");
    }
    const Eigen::VectorXcd even =
        Eigen::VectorXcd::Constant(channel.columns, 1 / std::sqrt(channel.columns));
    for (size_t band = 0; band < bands; ++band)
    {
        Eigen::Map<Eigen::MatrixXcd> page(matrix.GetPagePtr(band), channel.rows, channel.columns);
        Eigen::Map<Eigen::VectorXcd>(page.data(), page.size()) =
            std::sqrt((*sent.psd)[band]) * channel.gains.col(band);
        const Eigen::Map<const Eigen::MatrixXcd> precoder(precoding ? precoding->GetPagePtr(band)
                                                                    : even.data(),
                                                          channel.columns,
                                                          precoding ? precoding->GetNumCols() : 1);
        (*received->psd)[band] = page.lazyProduct(precoder).squaredNorm();
    }
    received->spectrumChannelMatrix = Create<const ComplexMatrixArray>(std::move(matrix));
    return received;
}

#else

LossModel::Received
Apply(const SpectrumSignalParameters& sent, const RisPhasedChannel::Ports& channel)
{
    const Ptr<SpectrumValue> psd = sent.psd->Copy();
    Eigen::Map<Eigen::RowVectorXd>(&*psd->ValuesBegin(), channel.gains.cols()).array() *=
        channel.gains.row(0).array().abs2();
    return psd;
}

#endif

} // namespace

TypeId
RisPhasedArraySpectrumPropagationLossModel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::RisPhasedArraySpectrumPropagationLossModel")
            .SetParent<PhasedArraySpectrumPropagationLossModel>()
            .SetGroupName("Ris")
            .AddConstructor<LossModel>()
            .AddAttribute("Scene",
                          "The scene whose channel is applied. If it is null, the "
                          "simulation must have exactly one scene, which is used.",
                          PointerValue(),
                          MakePointerAccessor(&LossModel::SetScene, &LossModel::GetNamedScene),
                          MakePointerChecker<RisScene>());
    return tid;
}

RisPhasedArraySpectrumPropagationLossModel::RisPhasedArraySpectrumPropagationLossModel()
    : m_channel(std::make_shared<RisPhasedChannel>())
{
    RisJoinChannelsSoon();
}

RisPhasedArraySpectrumPropagationLossModel::~RisPhasedArraySpectrumPropagationLossModel() = default;

void
RisPhasedArraySpectrumPropagationLossModel::NotifyConstructionCompleted()
{
    SetChannelModel(m_channel->MakeChannelModel());
    // NrChannelHelper expects one to be aggregated. It is a second one, as an aggregate that held a
    // pointer to its own part would never be freed.
    AggregateObject(m_channel->MakeChannelModel());
}

void
RisPhasedArraySpectrumPropagationLossModel::SetScene(Ptr<RisScene> scene)
{
    m_channel->SetScene(scene);
}

Ptr<RisScene>
RisPhasedArraySpectrumPropagationLossModel::GetNamedScene() const
{
    return m_channel->GetNamedScene();
}

LossModel::Received
RisPhasedArraySpectrumPropagationLossModel::DoCalcRxPowerSpectralDensity(
    Ptr<const SpectrumSignalParameters> params,
    Ptr<const MobilityModel> a,
    Ptr<const MobilityModel> b,
    Ptr<const PhasedArrayModel> aArray,
    Ptr<const PhasedArrayModel> bArray) const
{
    NS_LOG_FUNCTION(this << a << b << aArray << bArray);
    if (!a || !b || !aArray || !bArray)
    {
        RisFail("a PHY on a channel for phased arrays has no PhasedArrayModel or no MobilityModel");
    }
    return Apply(*params, m_channel->Receive(*params, {a, aArray}, {b, bArray}));
}

void
RisPhasedArraySpectrumPropagationLossModel::DoDispose()
{
    m_channel->SetScene(nullptr);
    ThreeGppSpectrumPropagationLossModel::DoDispose();
}

} // namespace ns3
