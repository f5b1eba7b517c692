/** Greedy and perimeter forwarding, for the protocols that route by position alone. */
package spbm.routing.geographic;
