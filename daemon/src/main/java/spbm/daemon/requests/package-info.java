/** What each entry of the control socket reads or does, and how its answer is worded. */
package spbm.daemon.requests;
