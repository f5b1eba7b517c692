/** Decoding NMEA 0183. */
package spbm.position.nmea;
