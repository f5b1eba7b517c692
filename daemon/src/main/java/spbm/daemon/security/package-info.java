/** The key file. */
package spbm.daemon.security;
