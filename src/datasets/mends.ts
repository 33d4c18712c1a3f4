/** Damage that other programs do to a file of any dataset. `airlake status` counts each as it does a correction. */
export const MENDS = {
  'swapped-date': 'A date whose day and month a spreadsheet had swapped is put right.',
  'serial-date': "A date that came as Excel's serial number is read as days from 1899-12-30.",
  'number-notation': 'A code that came in the notation of a number, such as 1e3, is written out.',
  'lost-code': 'A code that a spreadsheet had turned into a number or a date is stored as missing.',
  'spreadsheet-error': "A spreadsheet's error in place of text, such as #NAME?, is stored as missing.",
  'encoded-twice': 'Text that was encoded twice, such as VadsÃ¸, is decoded.',
  'lost-letters':
    'Text that had lost letters to a wrong encoding is stored as it came, with � in their place.',
} as const;

export type Mend = keyof typeof MENDS;
