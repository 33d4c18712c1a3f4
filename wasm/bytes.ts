export const TAB: u8 = 0x09;
export const LAST_CONTROL: u8 = 0x0d;
export const SPACE: u8 = 0x20;
export const QUOTE: u8 = 0x22;
