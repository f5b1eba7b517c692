/** The control socket's client, and the JSON that it speaks. */
package spbm.control.client;
