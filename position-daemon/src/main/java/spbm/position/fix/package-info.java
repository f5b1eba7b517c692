/** A fix, and the interfaces of what yields fixes. */
package spbm.position.fix;
