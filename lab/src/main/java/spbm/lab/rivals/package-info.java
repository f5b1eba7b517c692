/** The alternatives that users have, as Routers for the simulator alone. */
package spbm.lab.rivals;
