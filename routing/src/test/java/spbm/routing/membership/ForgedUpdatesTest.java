package spbm.routing.membership;

import static org.assertj.core.api.Assertions.assertThat;
import static spbm.routing.testing.TestMesh.GROUP;

import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Isolated;
import spbm.routing.geo.Position;
import spbm.routing.neighbours.Greeting;
import spbm.routing.node.GroupBits;
import spbm.routing.stack.Protocols;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.Frame;
import spbm.routing.wire.Writer;

/** Well-formed updates from made-up neighbours, made to cost the middle of a chain the most. */
@Isolated("it measures the heap")
class ForgedUpdatesTest {
  private static final long FIRST_MADE_UP = 0x0600_0000_0000L;

  private final TestMesh mesh = new TestMesh(Protocols.named("spbm"), 1).linkFeedback(false);
  private final List<Station> chain = mesh.chain(3);
  private final Station victim = chain.get(1);

  @BeforeEach
  void settle() {
    chain.get(2).join(GROUP);
    mesh.run(5);
  }

  @Test
  void aFullTableOfTheLargestClaimsFitsInTheDaemonsHeap() {
    TieredGroups groups =
        new TieredGroups(GroupBits.of(IntStream.range(100, 4096).toArray()), List.of());
    for (int tier = Tiers.NODE_TIER - 1; tier >= 0; tier--) {
      groups = groups.with(tier, GroupBits.of(tier));
    }
    long before = heapMegabytes();
    for (int member = 0; member < MemberTable.LIMIT + 10; member++) {
      forge(FIRST_MADE_UP, List.of(advert(member, groups)));
    }
    assertThat(heapMegabytes() - before).isLessThan(24);
    assertRecovers();
  }

  @Test
  void manyWaysToManyMembersFitInTheDaemonsHeap() {
    TieredGroups groups = new TieredGroups(GroupBits.of(GROUP.bit()), List.of());
    List<Advert> adverts = IntStream.range(0, 100).mapToObj(i -> advert(i, groups)).toList();
    long before = heapMegabytes();
    for (int sender = 0; sender < 1500; sender++) {
      forge(FIRST_MADE_UP + sender, adverts);
    }
    assertThat(heapMegabytes() - before).isLessThan(3);
    assertRecovers();
  }

  private void assertRecovers() {
    Station newcomer = mesh.add(210, 210).join(GROUP);
    for (int tick = 0; tick < 25; tick++) {
      chain.get(0).send(GROUP);
      mesh.run(0.2);
    }
    int packet = chain.get(0).send(GROUP);
    mesh.run(0.5);
    assertThat(chain.get(2).received()).contains(packet);
    assertThat(newcomer.received()).contains(packet);
  }

  private static Advert advert(int member, TieredGroups groups) {
    Claim claim = new Claim(member, 1, Tiers.NOWHERE, Tiers.MESH_TIER, groups);
    return new Advert(claim, 1, Tiers.MESH_TIER, 0, false);
  }

  private void forge(long sender, List<Advert> adverts) {
    int fingerprint = victim.node().node().area().fingerprint();
    Greeting greeting = new Greeting(Greeting.tagOf(victim.id()), 3, false);
    Writer body = new Writer();
    Frame.writeHeader(
        body, victim.node().protocol().id(), Membership.UPDATE, fingerprint, Position.NONE);
    new Update(false, 0, List.of(greeting), adverts).write(body, fingerprint);
    victim.inject(sender, true, new Writer().u8(0x10).u16(body.length()).bytes(body).toBytes());
  }

  private static long heapMegabytes() {
    System.gc();
    return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() >> 20;
  }
}
