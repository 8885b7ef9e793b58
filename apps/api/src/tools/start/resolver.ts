import { Arg, Ctx, ID, Int, Mutation, Query, Resolver } from 'type-graphql';
import { inThread } from '../../platform/app/in-thread.js';
import type { Context } from '../../platform/graphql/context.js';
import { requireRole } from '../../platform/graphql/guard.js';
import { Requires } from '../../platform/graphql/permissions.js';
import { found, Refusal } from '../../platform/refusals/refusal.js';
import { previewStart } from './preview-start.js';
import { saveStart } from './save-start.js';
import { addStartFiles, changeStart, discardStart, findStart } from './starts.js';
import { GuidedStart, StartChange, StartPreview } from './types.js';

@Resolver()
export class StartResolver {
  @Requires('data:edit')
  @Query(() => GuidedStart, { nullable: true })
  guidedStart(@Ctx() { actor }: Context): Promise<GuidedStart | null> {
    return findStart(actor);
  }

  @Requires('data:edit')
  @Query(() => StartPreview, {
    description: 'How the files of the guided start are read, and the tables that they imply.',
  })
  startPreview(
    @Arg('search', () => String, { defaultValue: '' }) search: string,
    @Ctx() { actor }: Context,
  ): Promise<object> {
    return inThread(actor, previewStart, search.trim());
  }

  @Requires('data:edit')
  @Mutation(() => GuidedStart, {
    description: 'Takes over the files of an import that is not applied. A file replaces an earlier one of its name.',
  })
  addStartFiles(@Arg('importId', () => ID) id: string, @Ctx() { actor, language }: Context): Promise<GuidedStart> {
    return addStartFiles(actor, language, id);
  }

  @Requires('data:edit')
  @Mutation(() => GuidedStart)
  changeStart(@Arg('input', () => StartChange) input: StartChange, @Ctx() { actor }: Context): Promise<GuidedStart> {
    return changeStart(actor, input);
  }

  @Requires('data:edit')
  @Mutation(() => GuidedStart, {
    description:
      'Saves a chain, its data and the sales history, all or none. It also needs the role of admin or manager. Sent again, it counts once.',
  })
  async saveStart(@Arg('revision', () => Int) revision: number, @Ctx() { actor }: Context): Promise<GuidedStart> {
    requireRole('chain:manage', actor);
    await inThread(actor, saveStart, revision).catch(async (error: unknown) => {
      // Saving raises the revision by one, and nothing raises it afterwards.
      const start = error instanceof Refusal && (await findStart(actor));
      if (!start || !start.cycleId || start.revision !== revision + 1) throw error;
    });
    return found(await findStart(actor));
  }

  @Requires('data:edit')
  @Mutation(() => Boolean, { description: 'Drops its files and answers. A chain that it has made stays.' })
  discardStart(@Ctx() { actor }: Context): Promise<boolean> {
    return discardStart(actor);
  }
}
