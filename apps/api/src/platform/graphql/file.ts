import { Field, ObjectType } from 'type-graphql';
import { Requires } from './permissions.js';

/** The field that gives a file declares who may have it. */
@Requires('anyone')
@ObjectType('File')
export class FileType {
  @Field(() => String) name!: string;
  @Field(() => String) mediaType!: string;
  @Field(() => String) base64!: string;
}
