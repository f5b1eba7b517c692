/** A node's links to its neighbours: which work both ways, what each loses, and its airtime. */
package spbm.routing.neighbours;
