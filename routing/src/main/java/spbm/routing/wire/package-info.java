/** Checked views of frames and packets. */
package spbm.routing.wire;
