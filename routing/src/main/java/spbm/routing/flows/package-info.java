/** Who sends what: each flow's rate and airtime at this node, and limits on a group's rate. */
package spbm.routing.flows;
