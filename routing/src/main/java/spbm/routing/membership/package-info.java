/**
 * Who wants which group and where, on a quad-tree whose squares may be split.
 *
 * <p>A <em>piece</em> is a set of nodes that lie in one square and reach each other without leaving
 * it. The member with the lowest ID <em>leads</em> a piece, and its record carries the piece's
 * aggregated groups through the piece that encloses it. So every node knows one record for each
 * neighbouring piece at each tier, and with it a distance in hops that leads there whatever the
 * positions say. Where squares are whole this is SPBM's member table.
 */
package spbm.routing.membership;
