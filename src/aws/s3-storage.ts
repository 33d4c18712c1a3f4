import { createReadStream, createWriteStream } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  CopyObjectCommand,
  DeleteObjectsCommand,
  GetObjectCommand,
  PutObjectCommand,
  paginateListObjectsV2,
  type S3Client,
} from '@aws-sdk/client-s3';
import { Upload } from '@aws-sdk/lib-storage';
import { inBatches } from '../shared/concurrency.js';
import { UserError } from '../shared/errors.js';
import { type Storage, type StoredObject, WriteConflict } from '../store/storage.js';

const CONTENT_TYPES: Record<string, string> = {
  html: 'text/html; charset=utf-8',
  css: 'text/css; charset=utf-8',
  js: 'text/javascript; charset=utf-8',
  csv: 'text/csv; charset=utf-8',
  json: 'application/json',
};

export function statusOf(error: unknown): number | undefined {
  return (error as { $metadata?: { httpStatusCode?: number } } | undefined)?.$metadata?.httpStatusCode;
}

export class S3Storage implements Storage {
  constructor(
    private readonly client: S3Client,
    private readonly bucket: string,
  ) {}

  locationOf(key: string): string {
    return `s3://${this.bucket}/${key}`;
  }

  async list(prefix: string): Promise<StoredObject[]> {
    const objects: StoredObject[] = [];
    for await (const page of paginateListObjectsV2(
      { client: this.client },
      { Bucket: this.bucket, Prefix: prefix },
    )) {
      for (const { Key = '', Size = 0, LastModified = new Date(0), ETag = '' } of page.Contents ?? []) {
        // The console makes a folder as an empty object.
        if (!Key.endsWith('/'))
          objects.push({ key: Key, bytes: Size, modified: LastModified, version: ETag });
      }
    }
    return objects;
  }

  async read(key: string): Promise<{ text: string; version: string } | undefined> {
    try {
      const { Body, ETag = '' } = await this.client.send(
        new GetObjectCommand({ Bucket: this.bucket, Key: key }),
      );
      return { text: (await Body?.transformToString()) ?? '', version: ETag };
    } catch (error) {
      if ((error as Error).name === 'NoSuchKey') return undefined;
      throw error;
    }
  }

  async write(key: string, text: string, replaces?: string | null): Promise<void> {
    const condition = replaces === null ? { IfNoneMatch: '*' } : { IfMatch: replaces };
    try {
      await this.client.send(new PutObjectCommand({ ...this.target(key), Body: text, ...condition }));
    } catch (error) {
      const isConflict = replaces !== undefined && [404, 409, 412].includes(statusOf(error) ?? 0);
      // The client retries a write whose reply was lost, and that retry conflicts with the write itself.
      if (isConflict && (await this.read(key))?.text === text) return;
      throw isConflict ? new WriteConflict(key) : error;
    }
  }

  async moveIn(path: string, key: string): Promise<void> {
    await this.upload(path, key);
    await rm(path);
  }

  async upload(
    path: string,
    key: string,
    metadata?: Record<string, string>,
    onProgress?: (bytes: number) => void,
  ): Promise<void> {
    const upload = new Upload({
      client: this.client,
      params: { ...this.target(key), Body: createReadStream(path), Metadata: metadata },
    });
    upload.on('httpUploadProgress', ({ loaded = 0 }) => onProgress?.(loaded));
    await upload.done();
  }

  async copy(from: string, to: string): Promise<void> {
    const CopySource = [this.bucket, ...from.split('/')].map(encodeURIComponent).join('/');
    await this.client.send(new CopyObjectCommand({ Bucket: this.bucket, Key: to, CopySource }));
  }

  async fetch(key: string, downloadTo: string): Promise<string> {
    await this.download(key, downloadTo);
    return downloadTo;
  }

  /** Returns the object's metadata. With `version`, fails with status 412 if the object has been replaced. */
  async download(key: string, path: string, version?: string): Promise<Record<string, string>> {
    const { Body, Metadata = {} } = await this.client.send(
      new GetObjectCommand({ Bucket: this.bucket, Key: key, IfMatch: version }),
    );
    await pipeline(Body as Readable, createWriteStream(path));
    return Metadata;
  }

  async delete(keys: string[]): Promise<void> {
    for (const batch of inBatches(keys, 1000)) {
      const Delete = { Objects: batch.map((Key) => ({ Key })), Quiet: true };
      const { Errors: [failure] = [] } = await this.client.send(
        new DeleteObjectsCommand({ Bucket: this.bucket, Delete }),
      );
      if (failure)
        throw new UserError(`Could not delete ${this.locationOf(failure.Key ?? '')}: ${failure.Message}`);
    }
  }

  private target(key: string): { Bucket: string; Key: string; ContentType?: string } {
    return { Bucket: this.bucket, Key: key, ContentType: CONTENT_TYPES[key.split('.').at(-1) ?? ''] };
  }
}
