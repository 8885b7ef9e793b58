import { Button, useComputedColorScheme } from '@mantine/core';
import { useElementSize, useToggle } from '@mantine/hooks';
import { BarChart, type BarSeriesOption, LineChart, type LineSeriesOption } from 'echarts/charts';
import { GridComponent, LegendComponent, TooltipComponent } from 'echarts/components';
import * as echarts from 'echarts/core';
import { SVGRenderer } from 'echarts/renderers';
import { type ReactNode, useEffect, useRef } from 'react';
import { useWords } from '../language/preferences';
import { DataTable, Section } from './layout';

echarts.use([BarChart, LineChart, GridComponent, LegendComponent, TooltipComponent, SVGRenderer]);

export const COLOURS = { main: '#4263eb', quiet: '#adb5bd', good: '#0ca678', bad: '#f76707' };
const PALETTE = [COLOURS.main, COLOURS.good, COLOURS.bad, '#ae3ec9', '#1098ad', '#f59f00', '#e64980', '#74b816'];

const NARROW = 420;
/** Ticks are round numbers, so they stay short. Rounding them further would give neighbours the same label. */
const TICK_DIGITS = 12;

export interface Series {
  name: string;
  values: (number | null)[];
  /** Two edges, the lower first, have a band shaded between them. */
  type?: 'bar' | 'line' | 'limit' | 'edge' | 'points';
  colour?: string;
  stack?: string;
}

interface ChartProps {
  title: string;
  about?: ReactNode;
  actions?: ReactNode;
  categories: string[];
  series: Series[];
  format: (value: number) => string;
  /** Draws something other than the series as they are; they still fill the table of numbers. */
  drawn?: { series: BarSeriesOption[]; least?: number };
  children?: ReactNode;
}

/** A chart by category, with its numbers a click away. */
export function Chart({ title, about, actions, children, ...picture }: ChartProps): ReactNode {
  const { t } = useWords();
  const [numbers, toggle] = useToggle();
  const { categories, series, format } = picture;
  const button = (
    <Button variant="subtle" size="compact-sm" onClick={() => toggle()}>
      {numbers ? t('Chart') : t('Numbers')}
    </Button>
  );
  const rows = categories.map((category, i) => [
    category,
    ...series.map(({ values }) => values[i]).map((value) => (typeof value === 'number' ? format(value) : '–')),
  ]);
  return (
    <Section
      title={title}
      about={about}
      actions={
        <>
          {actions}
          {button}
        </>
      }
    >
      {numbers ? (
        <DataTable label={title} head={['', ...series.map(({ name }) => name)]} rows={rows} />
      ) : (
        <Picture label={title} {...picture} />
      )}
      {children}
    </Section>
  );
}

export function Picture({
  label,
  categories,
  series,
  format,
  drawn,
  height = 280,
}: Omit<ChartProps, 'title'> & { label: string; height?: number }): ReactNode {
  const { compact } = useWords();
  const { ref, width } = useElementSize<HTMLDivElement>();
  const canvas = useRef<HTMLDivElement>(null);
  const dark = useComputedColorScheme() === 'dark';
  useEffect(() => {
    if (!canvas.current || width === 0) return undefined;
    const [ink, rule] = dark ? ['#c9c9c9', '#3b3b3b'] : ['#495057', '#e9ecef'];
    const chart = echarts.init(canvas.current, null, { renderer: 'svg' });
    chart.setOption({
      color: PALETTE,
      animation: false,
      textStyle: { fontFamily: 'Inter Variable' },
      grid: { left: 4, right: 8, top: 26, bottom: series.length > 1 ? 34 : 4, outerBoundsMode: 'same' },
      legend: { show: series.length > 1, type: 'scroll', bottom: 0, textStyle: { color: ink } },
      tooltip: {
        show: !drawn,
        trigger: 'axis',
        renderMode: 'richText',
        confine: true,
        valueFormatter: (value: unknown) => (typeof value === 'number' ? format(value) : '–'),
      },
      xAxis: {
        type: 'category',
        data: categories,
        axisLine: { lineStyle: { color: rule } },
        axisLabel: {
          color: ink,
          fontSize: 11,
          ...(drawn && { interval: 0, fontSize: width < NARROW ? 9 : 11 }),
        },
      },
      yAxis: {
        type: 'value',
        min: drawn?.least,
        axisLabel: {
          color: ink,
          formatter: (tick: number) => compact(tick, TICK_DIGITS),
          showMinLabel: drawn?.least === undefined,
        },
        splitLine: { lineStyle: { color: rule } },
      },
      series: drawn?.series.map((each) => ({ ...each, label: { ...each.label, color: ink } })) ?? [
        ...series.map(asDrawn),
        ...shading(series),
      ],
    });
    return () => chart.dispose();
  }, [width, dark, categories, series, format, drawn, compact]);
  return (
    <div ref={ref} role="img" aria-label={label}>
      <div ref={canvas} style={{ height, overflow: 'hidden' }} />
    </div>
  );
}

function asDrawn({
  name,
  values: data,
  type = 'bar',
  colour: color,
  stack,
}: Series): BarSeriesOption | LineSeriesOption {
  if (type === 'bar') return { type, name, data, color, stack, barMaxWidth: 44 };
  return {
    type: 'line',
    name,
    data,
    color,
    ...(type === 'limit' && { step: 'middle', symbol: 'none', lineStyle: { type: 'dashed' } }),
    ...(type === 'edge' && { symbol: 'none', lineStyle: { type: 'dashed', width: 1 } }),
    ...(type === 'points' && { symbol: 'circle', symbolSize: 9, showAllSymbol: true, lineStyle: { width: 0 } }),
  };
}

function shading(series: Series[]): LineSeriesOption[] {
  const [low, high] = series.filter(({ type }) => type === 'edge');
  if (!low || !high) return [];
  const unseen = {
    type: 'line',
    stack: 'band',
    stackStrategy: 'all',
    symbol: 'none',
    lineStyle: { width: 0 },
    tooltip: { show: false },
  } as const;
  const widths = high.values.map((top, i) => {
    const bottom = low.values[i];
    return top === null || typeof bottom !== 'number' ? null : top - bottom;
  });
  return [
    { ...unseen, data: low.values },
    { ...unseen, data: widths, areaStyle: { color: high.colour, opacity: 0.14 } },
  ];
}
