#include "document/lb-xlsx-chart.h"

#define BLUE 0x2F6DB5
#define RED 0xC0392B
#define GREY 0x777777

static lxw_chart_series *add_series(lxw_chart *native, const LbSheetChart *chart, size_t index)
{
    const LbSheet *source = chart->source;
    const lxw_col_t category = (lxw_col_t)chart->category_column;
    const lxw_col_t column = (lxw_col_t)chart->series_columns[index];
    lxw_chart_series *series = chart_add_series(native, NULL, NULL);

    if (series == NULL)
        return NULL;
    chart_series_set_categories(series, source->name, source->heading_row + 1, category,
                                source->table_end - 1, category);
    chart_series_set_values(series, source->name, source->heading_row + 1, column,
                            source->table_end - 1, column);
    chart_series_set_name_range(series, source->name, source->heading_row, column);
    return series;
}

static bool add_control_lines(lxw_chart *native, const LbSheetChart *chart)
{
    lxw_chart_line lines[] = {{.color = BLUE, .width = 2},
                              {.color = GREY, .width = 1},
                              {.color = RED, .width = 1, .dash_type = LXW_CHART_LINE_DASH_DASH},
                              {.color = RED, .width = 1, .dash_type = LXW_CHART_LINE_DASH_DASH}};

    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++) {
        lxw_chart_series *series = add_series(native, chart, i);

        if (series == NULL)
            return false;
        chart_series_set_line(series, &lines[i]);
        chart_series_set_marker_type(series,
                                     i == 0 ? LXW_CHART_MARKER_CIRCLE : LXW_CHART_MARKER_NONE);
        chart_series_set_marker_fill(series, &(lxw_chart_fill){.color = BLUE});
    }
    chart_axis_set_num_format(native->x_axis, "yyyy-mm-dd");
    chart_axis_set_num_format(native->y_axis, "0.0%");
    chart_axis_major_gridlines_set_line(native->y_axis, &(lxw_chart_line){.color = 0xE0E0E0});
    chart_legend_set_position(native, LXW_CHART_LEGEND_BOTTOM);
    return true;
}

lxw_error lb_xlsx_chart_insert(lxw_workbook *book, lxw_worksheet *page, const LbSheetChart *chart)
{
    g_return_val_if_fail(book != NULL, LXW_ERROR_NULL_PARAMETER_IGNORED);
    g_return_val_if_fail(page != NULL, LXW_ERROR_NULL_PARAMETER_IGNORED);
    g_return_val_if_fail(chart != NULL, LXW_ERROR_NULL_PARAMETER_IGNORED);

    lxw_chart *native =
        workbook_add_chart(book, chart->kind == LB_CHART_CONTROL ? LXW_CHART_LINE : LXW_CHART_BAR);

    if (native == NULL)
        return LXW_ERROR_MEMORY_MALLOC_FAILED;

    /* A chart is 360 by 216 points unless it is scaled. */
    lxw_chart_options options = {
        .y_offset = 4, .x_scale = chart->width / 360, .y_scale = chart->height / 216};
    /* The library calls the upright axis y, whatever it shows. */
    lxw_chart_axis *names = chart->kind == LB_CHART_CONTROL ? native->x_axis : native->y_axis;
    lxw_chart_axis *values = chart->kind == LB_CHART_CONTROL ? native->y_axis : native->x_axis;

    if (chart->kind == LB_CHART_CONTROL) {
        if (!add_control_lines(native, chart))
            return LXW_ERROR_MEMORY_MALLOC_FAILED;
    } else {
        lxw_chart_series *series = add_series(native, chart, 0);

        if (series == NULL)
            return LXW_ERROR_MEMORY_MALLOC_FAILED;
        chart_series_set_fill(series, &(lxw_chart_fill){.color = BLUE});
        chart_series_set_labels(series);
        chart_set_series_gap(native, 50);
        chart_axis_set_reverse(names);
        chart_axis_set_interval_unit(names, 1);
        /* Each bar carries its figure. */
        chart_axis_off(values);
        chart_axis_major_gridlines_set_visible(values, LXW_FALSE);
        chart_legend_set_position(native, LXW_CHART_LEGEND_NONE);
    }
    chart_axis_set_min(values, 0);
    chart_axis_set_num_font(
        names, &(lxw_chart_font){.size = 9, .rotation = chart->kind == LB_CHART_CONTROL ? -45 : 0});
    chart_title_set_name(native, chart->title);
    chart_title_set_name_font(native, &(lxw_chart_font){.size = 11, .bold = LXW_TRUE});
    return worksheet_insert_chart_opt(page, chart->row, (lxw_col_t)chart->column, native, &options);
}
