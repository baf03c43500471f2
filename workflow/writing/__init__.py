"""Result tables, spreadsheets and study files, written whole or not at all."""
