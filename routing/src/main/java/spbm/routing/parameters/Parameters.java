package spbm.routing.parameters;

import static spbm.routing.node.Timers.MILLISECOND;

/**
 * The protocol's constants. Times are nanoseconds, or multiples of {@code spbm.update_interval}.
 * Those marked <em>shared</em> are relied on by other nodes, and cannot change between releases.
 */
public final class Parameters {
  // Neighbours

  /** Updates that a neighbour may miss: a link that loses a third keeps its place. */
  public static final int MISSES_TO_FORGET = 4;

  /** A neighbour that says it hears us is believed this long, since saying so may be lost too. */
  public static final double CONFIRMATION_INTERVALS = 10;

  /** Loss is averaged over about this long: walkers change a link in half a minute. */
  public static final double LOSS_MEMORY_INTERVALS = 5;

  /** Under a stream it is averaged over this many frames, to follow a change at once. */
  public static final int LOSS_MEMORY_FRAMES = 150;

  /** The delivery expected of a link before its frames are counted. */
  public static final float PRIOR_DELIVERY = 0.8f;

  /** The most that is expected, of a cable or of a strong signal. */
  public static final float BEST_DELIVERY = 0.993f;

  /** The odds that a frame arrives grow e-fold with each step of this much signal. */
  public static final float FADING_DB = 1.3f;

  /** How far one update moves a radio's sensitivity: 10 dB take some forty. */
  public static final float SENSITIVITY_STEP_DB = 0.3f;

  /** What is expected of a link is worth this many counted frames. */
  public static final float PRIOR_FRAMES = 2;

  /** On a channel that is always busy, this share of broadcasts collides, however strong. */
  public static final float COLLISION_LOSS = 0.3f;

  /** A radio's tries of one unicast take at most the airtime of this many. */
  public static final float MAX_TRIES = 4;

  /** Where the driver names no rates, a link longer than this share of the range is slow. */
  public static final float FAIR_RANGES = 0.65f;

  /** Where the driver names no rates, a link that delivers less is taken to run at the slowest. */
  public static final float FAIR_DELIVERY = 0.93f;

  /** The spanning tree is made for packets of this size: between voice and positions. */
  public static final int TREE_BYTES = 200;

  /** A link that delivers less is left to unicasts in the tree. */
  public static final float HUB_DELIVERY = 0.87f;

  /** It must then fall by this much more to lose its place, so that the tree stands still. */
  public static final float HUB_HYSTERESIS = 0.1f;

  /**
   * Each link that a hub has in the tree counts as this many more, so that few hubs share the work.
   */
  public static final int HUB_FEEDBACK = 2;

  /** Among many neighbours, hellos leave the tree out once no packet has needed it so long. */
  public static final double TREE_IDLE_INTERVALS = 20;

  /** Fewer listeners than this are listed, however few the other nodes are. */
  public static final int FEWEST_POPULAR = 3;

  /** A neighbour whose course takes it beyond this share of the range is leaving... */
  public static final double EDGE_OF_RANGE = 0.97;

  /** ...if it is further off, by this share, than when it was last heard. */
  public static final double DRAWN_APART = 0.004;

  /** The share of frames that is expected to reach a neighbour that is leaving. */
  public static final float LEAVING_DELIVERY = 0.4f;

  /** Where no group is popular, a link outside the tree is reported once in this many hellos. */
  public static final int REPORT_UPDATES = 3;

  /**
   * An unchanged MTU and run are noted again in one of this many hellos, lest they be forgotten.
   */
  public static final int REPEAT_UPDATES = 8;

  /** A neighbour heard within this time is near, so a lost frame may be a collision. */
  public static final long NEAR_NANOS = 1000 * MILLISECOND;

  /** The link to it has failed when this many are lost running. Any other has at the first. */
  public static final int MAX_FAILURES = 2;

  // Distances

  /** Distances are the airtime of a packet of this size: between voice and video. */
  public static final int REFERENCE_BYTES = 500;

  /** The dearest link. A Pi's slowest costs 14 if it loses nothing. */
  public static final int MAX_LINK_COST = 40;

  /** A link's cost follows its airtime only past this step, so that routes do not flutter. */
  public static final float COST_HYSTERESIS = 0.75f;

  /** Past this distance links count an eighth, so that a path of poor ones still fits a byte. */
  public static final int LONG_DISTANCE = 160;

  /** Distance that a destination may lose to tables that are out of date. */
  public static final int BUDGET_RESERVE = 3;

  /** Distance that it may lose in order to share frames with other destinations. */
  public static final int SHARING_SLACK = 2;

  /** More ways to one member add nothing, and each costs time whenever one changes. */
  public static final int MAX_OFFERS = 64;

  /**
   * Shared. A longer way round inside a square counts as a split, which ends a lost path's echo.
   */
  public static final int MAX_DETOUR = 3;

  // Updates

  /** The wait between two updates varies by this share, so that neighbours do not fall in step. */
  public static final double UPDATE_SPREAD = 0.1;

  /** News waits up to this long, so that nodes which heard the same frame do not collide. */
  public static final long TRIGGER_JITTER_NANOS = 40 * MILLISECOND;

  /** Early updates come from a token bucket of this size: enough for a start, and no storm. */
  public static final int TRIGGER_BURST = 10;

  /** It gains one token in this time. */
  public static final long TRIGGER_REFILL_NANOS = 250 * MILLISECOND;

  /** A neighbour that has not passed a join on in this time has probably missed it. */
  public static final long JOIN_ECHO_NANOS = 100 * MILLISECOND;

  /** A node that starts asks its neighbours for their tables for this long. */
  public static final long STARTING_NANOS = 300 * MILLISECOND;

  /** Its scope widens by a tier in this time, so that nodes that start together find leaders. */
  public static final long START_STEP_NANOS = 200 * MILLISECOND;

  // Membership

  /** A claim that stands still this long is doubted: three updates may be lost. */
  public static final double PATIENCE_INTERVALS = 3;

  /** More for each unit of distance, since a new version waits at every hop. */
  public static final double PATIENCE_INTERVALS_A_HOP = 0.7;

  /** Packets that found no way to a member before it is doubted: one or two may be chance. */
  public static final int SETBACKS_TO_DOUBT = 3;

  /** How long a doubted member has to answer, and how long its setbacks count as one series. */
  public static final double DOUBT_INTERVALS = 2;

  /** A doubt and its answer cross the mesh in about this time; after it the doubt is repeated. */
  public static final long DOUBT_ROUND_TRIP_NANOS = 300 * MILLISECOND;

  /** Among more neighbours than this, an answer is hardly missed and another way is near. */
  public static final int FEW_NEIGHBOURS = 8;

  /** Shared. The answer to a doubt skips versions, which tells it from those on their way. */
  public static final int ANSWER_STEP = 4;

  /** A dead claim's version is remembered this long, so that its echo does not revive it. */
  public static final double TOMBSTONE_INTERVALS = 10;

  /** An echo is at most this many versions behind. Any other version is the member, alive. */
  public static final int ECHO_VERSIONS = 16;

  /** A claim that left its scope is passed on this long: for at least one update. */
  public static final double FAREWELL_INTERVALS = 1 + 2 * UPDATE_SPREAD;

  /** Packets follow a claim's former scope this long too, while the news spreads. */
  public static final double OVERLAP_INTERVALS = 0.2;

  /** A member keeps a wider scope than it needs this long, until its new leader is known. */
  public static final double HOLD_INTERVALS = 0.7;

  /** Shared. From this many members on, a smallest piece is a crowd, and they are not listed. */
  public static final int CROWD = 32;

  /** Shared. A member issues no claim behind this many of its like, which bounds the tables. */
  public static final int SILENCING_CROWD = CROWD + 8;

  // Forwarding

  /** Where this share of the nodes listen, covering everyone is cheaper than listing them. */
  public static final float POPULAR_SHARE = 0.6f;

  /** With more destinations than this, the list would cost more than the detours that it saves. */
  public static final int MAX_LISTED = 64;

  /** The share of a destination's way that it does not have in common with a fellow. */
  public static final float UNSHARED = 0.8f;

  /** A miss costs its repair this many times over, since it also delays and may fail. */
  public static final float MISS_WEIGHT = 2f;

  /** In the tree a relay's miss of a lone packet counts more: others wait for a summary. */
  public static final float RELAY_MISS_WEIGHT = 3;

  /** A stream's miss counts more by this times its chance, on busy air: repair falls behind... */
  public static final float LIKELY_MISS_WEIGHT = 3;

  /** ...until it is this busy, and a further frame would only collide. */
  public static final double CONGESTED_CHANNEL = 0.45;

  /** A neighbour outside the tree that overhears saves its own relay this share of a frame. */
  public static final float BYSTANDER_WEIGHT = 0.5f;

  /** The planner weighs this many neighbours for each goal, which bounds its time. */
  public static final int MAX_CANDIDATES = 8;

  /** Each relay that a broadcast names waits this many frame times longer than the one before. */
  public static final float TURN_FRAMES = 1.2f;

  /**
   * In the tree a relay waits up to this many more, since relays hidden from it are sending too.
   */
  public static final float LONE_JITTER_FRAMES = 12;

  /** A stream's packets wait less: they have deadlines, and gaps are soon repaired. */
  public static final float STREAM_JITTER_FRAMES = 4;

  /** Packets of a flow that are closer than this are a stream: the next soon shows a gap. */
  public static final long STREAM_NANOS = 150 * MILLISECOND;

  /** The time between a flow's packets is averaged over this many: a key frame is no new pace. */
  public static final int GAP_MEMORY_PACKETS = 8;

  /** Plans follow the links' airtime this often: a stream is not planned for each packet. */
  public static final long REPLAN_NANOS = 250 * MILLISECOND;

  /** A neighbour that joins gets this node's packets of this age: answers outrun a join. */
  public static final long JOIN_REPLAY_NANOS = 250 * MILLISECOND;

  /** And at most this many: an answer is short, and a stream needs no replay. */
  public static final int JOIN_REPLAY_PACKETS = 4;

  // Load

  /** A queue in which messages wait this long holds more than the air's ups and downs need. */
  public static final long STANDING_QUEUE_NANOS = 60 * MILLISECOND;

  /** It may stand this long for a steady flow, as a key frame makes it. A burst has longer. */
  public static final long STANDING_INTERVAL_NANOS = 150 * MILLISECOND;

  /** What a flow sends after a pause this long may be a burst. */
  public static final long FLOW_PAUSE_NANOS = 1000 * MILLISECOND;

  /** A stream that takes less of the air at one hop is never thinned: it is not the cause. */
  public static final double MODEST_LOAD = 0.03;

  /** The share of the free air that one node's other streams may take beside voice. */
  public static final double BULK_SHARE = 0.08;

  /** And at once: a few frames, since voice waits behind those in the driver. */
  public static final long BULK_BURST_NANOS = 5 * MILLISECOND;

  /** Voice that begins takes this many frames from that share: a survey shows it a second late. */
  public static final int VOICE_ONSET_FRAMES = 50;

  /** A packet that takes the air for longer is charged more again: voice retries into it. */
  public static final float LONG_PACKET_MICROS = 2000;

  /** Voice counts as present this long after its last packet: through a pause in speech. */
  public static final long VOICE_HOLD_NANOS = 1000 * MILLISECOND;

  // Repair

  /** A next hop that has been silent this long is asked to acknowledge. */
  public static final long CHECK_NANOS = 150 * MILLISECOND;

  /** The same in the tree, whose hops are many and seldom fail. */
  public static final long TREE_CHECK_NANOS = 1000 * MILLISECOND;

  /** The same for the tree's lone packets, which a summary will make good. */
  public static final long TREE_LONE_CHECK_NANOS = 4000 * MILLISECOND;

  /** A stream that stops for this long may have lost its relay. */
  public static final long STALL_NANOS = 300 * MILLISECOND;

  /** A relay that was heard within this time is there, whatever has become of one of its links. */
  public static final long WARNING_SILENCE_NANOS = 200 * MILLISECOND;

  /** A driver's word is enough for this many frames: it cannot tell that a daemon has died. */
  public static final int TRUSTED_FRAMES = 8;

  /** The wait for an acknowledgement: time for a busy processor to wake... */
  public static final long ACK_WAIT_NANOS = 60 * MILLISECOND;

  /** ...or, for a lone packet, for the next hop's longer turn... */
  public static final long LONE_ACK_WAIT_NANOS = 200 * MILLISECOND;

  /** ...and for this many frames in the two drivers' queues. */
  public static final int ACK_WAIT_FRAMES = 12;

  /** A node tries one packet again at most this often: twice each for a few next hops. */
  public static final int MAX_RETRIES = 8;

  /** A request is answered within this many frame times. The first waits half as long. */
  public static final int REQUEST_WAIT_FRAMES = 6;

  /** And this long, for a busy processor and for packets that merely overtook each other. */
  public static final long REQUEST_WAIT_NANOS = 8 * MILLISECOND;

  /** A missing packet is asked for this often, at doubling intervals. */
  public static final int REQUEST_TRIES = 4;

  /** Voice that is later than this is of no use, and is not repaired. */
  public static final long VOICE_REPAIR_NANOS = 400 * MILLISECOND;

  /** From this share of busy air on, repairs collide with the packets that follow... */
  public static final double BUSY_CHANNEL = 0.2;

  /** ...or from this share, if it is estimated: the radio may be far slower than assumed... */
  public static final double BUSY_CHANNEL_ESTIMATED = 0.05;

  /** ...so speech is then repaired, or relayed out of turn, only while it is this fresh. */
  public static final long SPEECH_REPAIR_NANOS = 120 * MILLISECOND;

  /** Marked or not, a stream is taken for speech if its packets are this small... */
  public static final int SPEECH_BYTES = 300;

  /** ...and come further apart than a burst's... */
  public static final long MIN_SPEECH_GAP_NANOS = 8 * MILLISECOND;

  /** ...but as often as a codec's longest frames. */
  public static final long MAX_SPEECH_GAP_NANOS = 65 * MILLISECOND;

  /** A flow's last packet is named in this many summaries, since one may be lost. */
  public static final int SUMMARIES = 2;

  /** The share of the free air that one node's repairs may take. */
  public static final double REPAIR_SHARE = 0.15;

  /** The airtime that they may take at once: the backlog of a stream whose relay was lost. */
  public static final long REPAIR_BURST_NANOS = 60 * MILLISECOND;

  /** Without a survey, a channel counts as this much busier than a node sees: others send too... */
  public static final double UNSEEN_AIR = 1.3;

  /** ...and as this much once the radio has made frames wait, which shows that they do... */
  public static final double UNSEEN_AIR_CONTENDED = 2;

  /** ...for this long, since thinning a stream ends the waiting but not its cause. */
  public static final long CONTENTION_MEMORY_NANOS = 10_000 * MILLISECOND;

  /** A channel that is this busy has no free air: the rest goes in pauses and collisions. */
  public static final double FULL_CHANNEL = 0.8;

  /** Nor has one for which messages wait this long. */
  public static final long FULL_QUEUE_NANOS = 50 * MILLISECOND;

  /** Speech waits this long for a route: a doubt and its answer, with a frame lost. */
  public static final long SPEECH_ROUTE_WAIT_NANOS = 700 * MILLISECOND;

  /** A rescue flood is charged as this many broadcasts: those of the nodes that share the air. */
  public static final int FLOOD_FRAMES = 15;

  /** A rescue flood's radius is at least this, and grows fourfold for each further packet... */
  public static final int MIN_RESCUE_HOPS = 2;

  /** Shared. ...up to this. */
  public static final int MAX_RESCUE_HOPS = 64;

  /** Rescues for a member that stays out of reach are at least this far apart, and then rarer. */
  public static final long RESCUE_PAUSE_NANOS = 100 * MILLISECOND;

  /** A flood is repeated within this time, so that neighbours do not collide. */
  public static final long FLOOD_JITTER_NANOS = 10 * MILLISECOND;

  /** With more messages waiting, a flood would only make more links seem broken. */
  public static final int BUSY_BACKLOG = 2;

  private Parameters() {}
}
