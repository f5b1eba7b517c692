/** The {@code spbmd} program: its start, its threads and its end. */
package spbm.daemon;
