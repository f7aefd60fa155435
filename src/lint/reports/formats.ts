export const REPORT_FORMATS = ['text', 'junit', 'violations', 'sarif'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];
