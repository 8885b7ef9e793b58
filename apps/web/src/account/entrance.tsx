import { Box, Container, Group, Stack } from '@mantine/core';
import type { ReactNode } from 'react';
import { LanguageAndScheme, Logo } from '../session/controls';
import { AccountMenu } from './account-menu';

/** The frame of the screens that come before there is a company. */
export function Entrance({ wide, children }: { wide?: boolean; children: ReactNode }): ReactNode {
  return (
    <Box mih="100dvh" bg="var(--wash)">
      <Group component="header" mih={56} px="md" py="xs" justify="space-between">
        <Logo />
        <Group gap="xs" wrap="nowrap">
          <LanguageAndScheme />
          <AccountMenu />
        </Group>
      </Group>
      <Container component="main" size={wide ? 1240 : 480} py={{ base: 'md', sm: 48 }}>
        <Stack>{children}</Stack>
      </Container>
    </Box>
  );
}
