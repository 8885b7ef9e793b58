import { IconLock } from '@tabler/icons-react';
import type { ReactNode } from 'react';
import type { SignInDemand } from '../generated/graphql';
import { useWords } from '../language/preferences';
import { useSession } from '../session/session';
import { Heading } from '../ui/layout';
import { LinkButton, Notice } from '../ui/states';
import { Entrance } from './entrance';
import { SignOnButton } from './sign-on';

/** Stands in place of every screen of a company that asks more of this session. */
export function UnmetDemand({ company, demand }: { company: string; demand: SignInDemand }): ReactNode {
  const { t } = useWords();
  const { me } = useSession();
  return (
    <Entrance>
      <Heading title={company} />
      {demand === 'SIGN_ON' ? (
        <Notice
          icon={<IconLock />}
          title={t('This company requires its own single sign-on. Sign on through that.')}
          action={<SignOnButton email={me?.email} />}
        >
          {t('It needs an address in the company’s own domains. If you have none, ask its admin.')}
        </Notice>
      ) : (
        <Notice
          icon={<IconLock />}
          title={t('This company requires a second factor')}
          action={<LinkButton href="/account/">{t('Set up a second factor')}</LinkButton>}
        >
          {t('You need an authenticator app on your phone. The company’s data opens as soon as that is set up.')}
        </Notice>
      )}
    </Entrance>
  );
}
