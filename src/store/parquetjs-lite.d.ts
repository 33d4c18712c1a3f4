declare module 'parquetjs-lite' {
  export class ParquetReader {
    static openFile(path: string): Promise<ParquetReader>;
    schema: { fieldList: { name: string; primitiveType?: string; originalType?: string }[] };
    /** A 64-bit integer object. */
    getRowCount(): { valueOf(): number };
    close(): Promise<void>;
  }
}
