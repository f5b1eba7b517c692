/** Capture and delivery through a TAP interface, and the hosts behind it. */
package spbm.daemon.tap;
