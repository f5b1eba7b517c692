/** What the 802.11 standard says of each kind of radio: its rates and its timing. */
package spbm.lab.sim.phy;
