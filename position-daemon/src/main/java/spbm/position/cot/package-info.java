/** Positions from the Cursor on Target reports of a TAK device beside the node. */
package spbm.position.cot;
