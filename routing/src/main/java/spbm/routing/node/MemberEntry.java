package spbm.routing.node;

/**
 * One row of {@code membertable}.
 *
 * @param local whether the row is about one node nearby, rather than a square or a distant node
 * @param square the square that the row is about, or 0
 * @param node the node that the row is about, or {@code NodeId.NONE}
 * @param note anything else that the protocol wants to show, such as a role; may be empty
 */
public record MemberEntry(
    boolean local, int square, long node, GroupBits groups, long ageNanos, String note) {}
