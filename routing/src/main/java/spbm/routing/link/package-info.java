/** One hop: the send queue, fragments, and the way to the radio. */
package spbm.routing.link;
