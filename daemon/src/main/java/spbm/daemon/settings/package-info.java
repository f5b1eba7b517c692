/** The daemon's own settings and its command line. */
package spbm.daemon.settings;
