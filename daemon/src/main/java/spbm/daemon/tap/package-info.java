/** Capture through a TAP interface, and the gateway to a LAN. */
package spbm.daemon.tap;
