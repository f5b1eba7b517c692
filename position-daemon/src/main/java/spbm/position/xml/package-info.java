/** The little of XML that GPX and Cursor on Target need, read in spite of flaws. */
package spbm.position.xml;
