/** Streams of bytes that can be opened again: devices, pipes and TCP. */
package spbm.position.feed;
