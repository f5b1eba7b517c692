/** Encrypting and authenticating frames, and refusing replayed ones. */
package spbm.routing.sealing;
