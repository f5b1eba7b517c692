/** Distance vectors: the routes to one member, and the rule that keeps packets out of loops. */
package spbm.routing.distance;
