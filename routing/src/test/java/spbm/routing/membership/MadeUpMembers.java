package spbm.routing.membership;

import java.util.List;
import spbm.routing.neighbours.Hello;
import spbm.routing.node.GroupBits;
import spbm.routing.node.Node;
import spbm.routing.testing.TestMesh;
import spbm.routing.testing.TestMesh.Station;
import spbm.routing.wire.NodeId;
import spbm.routing.wire.Writer;

/** Puts members of {@link TestMesh#GROUP} into a node's table that no node of the mesh is. */
public final class MadeUpMembers {
  private MadeUpMembers() {}

  /** Makes it seem that a neighbour is one hop from each, and that each is a piece by itself. */
  public static void offer(Station from, Station to, List<Integer> members) {
    TieredGroups groups = new TieredGroups(GroupBits.of(TestMesh.GROUP.bit()), List.of());
    List<Advert> adverts =
        members.stream()
            .map(member -> new Claim(member, 1, Tiers.NOWHERE, Tiers.MESH_TIER, groups))
            .map(claim -> new Advert(claim, 1, Tiers.MESH_TIER, 0, false))
            .toList();
    from.act(
        stack -> {
          Node node = stack.node();
          Writer out = node.beginControl(Membership.UPDATE);
          new Update(false, 0, List.of(), adverts).write(out, node.area().fingerprint());
          new Hello(false, NodeId.NONE, 1000, node.groupBits(), null).write(out);
          node.sendControl(to.id());
        });
  }
}
