/** The HTTP server: the map, its data and the metrics. */
package spbm.daemon.http;
