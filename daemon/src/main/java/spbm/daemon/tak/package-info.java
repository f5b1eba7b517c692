/** Shows this node on the maps of the TAK devices on its LAN. */
package spbm.daemon.tak;
