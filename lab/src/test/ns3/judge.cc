// Runs one network on ns-3's 802.11a, for Ns3Judge to compare with the simulator.
//
// Standard input has a line "x y next-hop first-packet-seconds" for each node. A next hop of -1
// floods, and a negative time sends nothing. Node 0 is where unicasts end. The output is one line:
// packets sent, first copies delivered, and data frames on the air, retries included.
#include <cmath>
#include <cstring>
#include <iostream>
#include <string>
#include <unordered_set>
#include <vector>

#include <ns3/core-module.h>
#include <ns3/mobility-module.h>
#include <ns3/network-module.h>
#include <ns3/propagation-module.h>
#include <ns3/wifi-module.h>

using namespace ns3;

namespace {

constexpr uint16_t ETHER_TYPE = 0x88b5;
constexpr double TX_DBM = 20;

// The standard's receiver: 10 dB of noise figure and 5 of margin, and -82 dBm for 6 Mbit/s.
constexpr double NOISE_FIGURE_DB = 15;
constexpr double LEAST_DBM = -82;

// No host can hand a frame back before the radio has begun to acknowledge it. One that did would
// find the air idle, skip its backoff, and always win over the node before it.
constexpr int RELAY_MICROS = 20;

struct Options {
  int megabits = 6;
  int frameBytes = 1000;
  double packetsPerSecond = 1;
  double stopSeconds = 1;
  double endSeconds = 1;
  double jitterSeconds = 0.01;
  double rangeMetres = 250;
  double exponent = 3;
  double senseDbm = 0;
} options;

struct Station {
  Vector place;
  int nextHop;
  double firstSeconds;
  Ptr<NetDevice> device;
  std::unordered_set<uint32_t> seen;
};

std::vector<Station> stations;
Ptr<UniformRandomVariable> jitter;
uint32_t sent;
uint64_t delivered;
uint64_t frames;

void forward(size_t node, uint32_t number) {
  std::vector<uint8_t> bytes(options.frameBytes);
  std::memcpy(bytes.data(), &number, sizeof number);
  const Station &station = stations[node];
  Address to = station.nextHop < 0 ? station.device->GetBroadcast()
                                   : stations[station.nextHop].device->GetAddress();
  station.device->Send(Create<Packet>(bytes.data(), bytes.size()), to, ETHER_TYPE);
}

void originate(size_t node) {
  if (Simulator::Now() < Seconds(options.stopSeconds)) {
    stations[node].seen.insert(sent);
    forward(node, sent++);
    Simulator::Schedule(Seconds(1 / options.packetsPerSecond), &originate, node);
  }
}

bool receive(Ptr<NetDevice> device, Ptr<const Packet> packet, uint16_t, const Address &) {
  size_t node = device->GetNode()->GetId();
  uint32_t number;
  packet->CopyData(reinterpret_cast<uint8_t *>(&number), sizeof number);
  if (stations[node].nextHop < 0) {
    if (stations[node].seen.insert(number).second) {
      delivered++;
      Time wait = Seconds(jitter->GetValue(0, options.jitterSeconds));
      Simulator::Schedule(wait, &forward, node, number);
    }
  } else if (node == 0) {
    delivered += stations[0].seen.insert(number).second;
  } else {
    Simulator::Schedule(MicroSeconds(RELAY_MICROS), &forward, node, number);
  }
  return true;
}

void countFrame(Ptr<const Packet> packet, double) {
  frames += packet->GetSize() > static_cast<uint32_t>(options.frameBytes);
}

YansWifiPhyHelper newPhy() {
  double lossAtRangeDb = 10 * options.exponent * std::log10(options.rangeMetres);
  YansWifiChannelHelper channel;
  channel.SetPropagationDelay("ns3::ConstantSpeedPropagationDelayModel");
  channel.AddPropagationLoss("ns3::LogDistancePropagationLossModel",
                             "Exponent", DoubleValue(options.exponent),
                             "ReferenceLoss", DoubleValue(TX_DBM - LEAST_DBM - lossAtRangeDb));
  YansWifiPhyHelper phy;
  phy.SetChannel(channel.Create());
  phy.SetErrorRateModel("ns3::NistErrorRateModel");
  phy.Set("TxPowerStart", DoubleValue(TX_DBM));
  phy.Set("TxPowerEnd", DoubleValue(TX_DBM));
  phy.Set("RxNoiseFigure", DoubleValue(NOISE_FIGURE_DB));
  if (options.senseDbm != 0) {
    phy.Set("CcaSensitivity", DoubleValue(options.senseDbm));
    phy.Set("CcaEdThreshold", DoubleValue(options.senseDbm));
  }
  return phy;
}

void build() {
  NodeContainer nodes(stations.size());
  StringValue mode("OfdmRate" + std::to_string(options.megabits) + "Mbps");
  WifiHelper wifi;
  wifi.SetStandard(WIFI_STANDARD_80211a);
  wifi.SetRemoteStationManager("ns3::ConstantRateWifiManager", "DataMode", mode, "NonUnicastMode", mode);
  WifiMacHelper mac;
  mac.SetType("ns3::AdhocWifiMac");
  NetDeviceContainer devices = wifi.Install(newPhy(), mac, nodes);
  for (size_t node = 0; node < stations.size(); node++) {
    Station &station = stations[node];
    auto mobility = CreateObject<ConstantPositionMobilityModel>();
    mobility->SetPosition(station.place);
    nodes.Get(node)->AggregateObject(mobility);
    station.device = devices.Get(node);
    station.device->SetReceiveCallback(MakeCallback(&receive));
    DynamicCast<WifiNetDevice>(station.device)->GetPhy()->TraceConnectWithoutContext(
        "PhyTxBegin", MakeCallback(&countFrame));
    if (station.firstSeconds >= 0) {
      Simulator::Schedule(Seconds(station.firstSeconds), &originate, node);
    }
  }
}

}  // namespace

int main(int count, char **arguments) {
  CommandLine line;
  line.AddValue("megabits", "the rate of all data frames", options.megabits);
  line.AddValue("bytes", "of a frame, after the LLC header", options.frameBytes);
  line.AddValue("rate", "packets a second from each sender", options.packetsPerSecond);
  line.AddValue("stop", "when senders stop", options.stopSeconds);
  line.AddValue("end", "when the run ends", options.endSeconds);
  line.AddValue("jitter", "the longest wait before a flooded packet is repeated", options.jitterSeconds);
  line.AddValue("range", "where the signal is -82 dBm", options.rangeMetres);
  line.AddValue("exponent", "of the path loss", options.exponent);
  line.AddValue("sense", "dBm from which the air is busy; 0 keeps ns-3's own", options.senseDbm);
  line.Parse(count, arguments);
  for (Station each; std::cin >> each.place.x >> each.place.y >> each.nextHop >> each.firstSeconds;) {
    stations.push_back(each);
  }
  jitter = CreateObject<UniformRandomVariable>();
  build();
  Simulator::Stop(Seconds(options.endSeconds));
  Simulator::Run();
  std::cout << sent << ' ' << delivered << ' ' << frames << '\n';
  stations.clear();
  Simulator::Destroy();
}
