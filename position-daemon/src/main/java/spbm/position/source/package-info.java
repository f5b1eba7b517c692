/** Sources of fixes: a live receiver, gpsd or a recorded log. */
package spbm.position.source;
