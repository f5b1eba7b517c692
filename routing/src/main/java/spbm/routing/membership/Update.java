package spbm.routing.membership;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import spbm.routing.neighbours.Greeting;
import spbm.routing.wire.Reader;
import spbm.routing.wire.Writer;

/**
 * The one membership message.
 *
 * <pre>
 * | full:1 counter:7 | greetings | greeting ... | adverts:16 | advert ...
 *
 * greeting  | tag:21 quality:2 ask:1 |
 * advert    | member:32 | version | distance | scope:5 shared:5 detour:2 zone:2 same:1 doubted:1 |
 *           | [fingerprint:16] | [x:16 y:16] | [groups] |
 * </pre>
 *
 * @param full whether it has every advert of its sender, so that what is missing is withdrawn
 * @param counter counts the sender's full updates, so that receivers can tell how many they miss
 */
record Update(boolean full, int counter, List<Greeting> greetings, List<Advert> adverts) {
  private static final int COUNTER_MASK = 0x7f;
  private static final int SENDERS_ZONE = 0;
  private static final int OTHER_ZONE = 1;
  private static final int NO_ZONE = 2;
  private static final int SAME_GROUPS = 2;
  private static final int DOUBTED = 1;

  void write(Writer out, int fingerprint) {
    out.u8((full ? 0x80 : 0) | counter & COUNTER_MASK).u8(greetings.size());
    for (Greeting greeting : greetings) {
      out.u24(greeting.tag() << 3 | greeting.quality() << 1 | (greeting.asksForAnswer() ? 1 : 0));
    }
    out.u16(adverts.size());
    TieredGroups previous = TieredGroups.NONE;
    for (Advert advert : adverts) {
      write(out, advert, fingerprint, advert.claim().groups().equals(previous));
      previous = advert.claim().groups();
    }
  }

  private static void write(Writer out, Advert advert, int fingerprint, boolean sameGroups) {
    Claim claim = advert.claim();
    int zone = claim.place().zone();
    int zoneKind =
        zone == fingerprint ? SENDERS_ZONE : zone == Tiers.NO_ZONE ? NO_ZONE : OTHER_ZONE;
    out.u32(claim.member()).u8(claim.version()).u8(advert.distance());
    out.u16(
        claim.scopeTier() << 11
            | advert.sharedTier() << 6
            | advert.detour() << 4
            | zoneKind << 2
            | (sameGroups ? SAME_GROUPS : 0)
            | (advert.doubted() ? DOUBTED : 0));
    if (zoneKind == OTHER_ZONE) {
      out.u16(zone);
    }
    if (zoneKind != NO_ZONE) {
      out.u32(claim.place().position());
    }
    if (!sameGroups) {
      claim.groups().write(out);
    }
  }

  /** Null if the message is malformed. */
  static @Nullable Update read(Reader in, int fingerprint) {
    int first = in.u8();
    List<Greeting> greetings = new ArrayList<>();
    for (int count = in.u8(); count > 0 && in.ok(); count--) {
      int field = in.u24();
      greetings.add(new Greeting(field >> 3, field >> 1 & 3, (field & 1) != 0));
    }
    List<Advert> adverts = new ArrayList<>();
    TieredGroups previous = TieredGroups.NONE;
    for (int count = in.u16(); count > 0 && in.ok(); count--) {
      Advert advert = readAdvert(in, fingerprint, previous);
      adverts.add(advert);
      previous = advert.claim().groups();
    }
    return in.ok()
        ? new Update((first & 0x80) != 0, first & COUNTER_MASK, greetings, adverts)
        : null;
  }

  private static Advert readAdvert(Reader in, int fingerprint, TieredGroups previous) {
    int member = in.i32();
    int version = in.u8();
    int distance = in.u8();
    int flags = in.u16();
    Tiers place = Tiers.NOWHERE;
    switch (flags >> 2 & 3) {
      case SENDERS_ZONE -> place = new Tiers(fingerprint, in.u32());
      case OTHER_ZONE -> place = new Tiers(in.u16(), in.u32());
      case NO_ZONE -> {}
      default -> in.fail();
    }
    TieredGroups groups = (flags & SAME_GROUPS) != 0 ? previous : TieredGroups.read(in);
    Claim claim = new Claim(member, version, place, flags >> 11, groups);
    return new Advert(claim, distance, flags >> 6 & 31, flags >> 4 & 3, (flags & DOUBTED) != 0);
  }
}
